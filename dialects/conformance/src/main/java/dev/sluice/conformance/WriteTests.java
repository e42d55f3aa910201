package dev.sluice.conformance;

import static dev.sluice.query.Field.field;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sluice.Store;
import dev.sluice.error.ConstraintException;
import dev.sluice.error.DuplicateKeyException;
import dev.sluice.error.InvalidInputException;
import dev.sluice.error.NotFoundException;
import dev.sluice.error.StaleException;
import dev.sluice.error.TooManyRowsException;
import dev.sluice.mapping.Id;
import dev.sluice.query.Condition;
import dev.sluice.write.Change;
import dev.sluice.write.EntityWriter;
import java.util.List;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

abstract class WriteTests extends Fixture {
  WriteTests(Backend backend) {
    super(backend);
  }

  record Token(UUID id, String name) {}

  @Test
  void aChosenKeyInsertsOnceAndAnAbsentKeyDoesNotUpdate() {
    Store<Token, UUID> tokens = create(Token.class, UUID.class);
    Token token = new Token(UUID.randomUUID(), "secret");
    assertThat(await(tokens.insert(token))).isEqualTo(token);
    assertThat(failure(DuplicateKeyException.class, tokens.insert(token)))
        .contains("Token.insert")
        .doesNotContain(token.id().toString(), "secret");
    failure(NotFoundException.class, tokens.update(new Token(UUID.randomUUID(), "b")));
    failure(InvalidInputException.class, tokens.update(new Token(null, "b")));
    assertThat(await(tokens.query().all())).containsExactly(token);
  }

  @Test
  void nothingHappensBeforeSubscription() {
    Store<Item, Long> items = create(Item.class, Long.class);
    Mono<Item> insert = items.insert(new Item(null, "a", 1));
    assertThat(await(items.query().count())).isZero();
    assertThat(await(insert.repeat(1)).stream().map(Item::id)).containsExactly(1L, 2L);
  }

  @Test
  void aStaleCopyFailsAndChangesNothing() {
    Store<Account, Long> accounts = create(Account.class, Long.class);
    Account first = await(accounts.insert(new Account(null, "ann", 1, null)));
    Account second = await(accounts.update(first.with(2)));
    assertThat(List.of(first.version(), second.version())).containsExactly(0L, 1L);
    failure(StaleException.class, accounts.update(first.with(3)));
    failure(StaleException.class, accounts.upsert(first.with(3)));
    failure(StaleException.class, accounts.delete(first));
    assertThat(await(accounts.find(first.id()))).isEqualTo(second);
    assertThat(await(accounts.delete(second))).isTrue();
    assertThat(await(accounts.delete(second))).isFalse();
    failure(NotFoundException.class, accounts.update(second));
  }

  @Test
  void anUpsertWithNoVersionOverwritesAndStillRaisesIt() {
    Store<Account, Long> accounts = create(Account.class, Long.class);
    assertThat(await(accounts.upsert(new Account(7L, "ann", 1, null))))
        .isEqualTo(new Account(7L, "ann", 1, 0L));
    assertThat(await(accounts.upsert(new Account(7L, "ann", 2, null))))
        .isEqualTo(new Account(7L, "ann", 2, 1L));
    assertThat(await(accounts.upsert(new Account(null, "bob", 3, null))))
        .isEqualTo(new Account(1L, "bob", 3, 0L));
  }

  @Test
  void concurrentUpsertsOfOneNewKeyAllSucceed() {
    Store<Item, Long> items = create(Item.class, Long.class);
    assertThat(await(Flux.range(0, 200).flatMap(i -> items.upsert(Item.of(i / 4))))).hasSize(200);
    assertThat(await(items.query().count())).isEqualTo(50);
  }

  @Test
  void anAlternateKeyCanAddressRows() {
    Store<Account, Long> accounts = create(Account.class, Long.class);
    Account ann = await(accounts.insert(new Account(null, "ann", 1, null)));
    EntityWriter<Account, Long> byOwner = accounts.by(field(Account::owner));
    assertThat(await(byOwner.upsert(new Account(null, "ann", 5, null))))
        .isEqualTo(new Account(ann.id(), "ann", 5, 1L));
    assertThat(
            await(
                byOwner.upsertAll(
                    Flux.just(
                        new Account(null, "ann", 6, null), new Account(null, "bob", 7, null)))))
        .isEqualTo(2);
    assertThat(
            await(
                accounts
                    .query()
                    .orderBy(field(Account::owner).asc())
                    .column(field(Account::balance))
                    .all()))
        .containsExactly(6, 7);
    assertThatThrownBy(() -> accounts.by(field(Account::balance)))
        .hasMessageContaining("not an alternate key");
  }

  @Test
  void insertIfAbsentLeavesAnExistingRowAlone() {
    Store<Account, Long> accounts = create(Account.class, Long.class);
    Account ann = await(accounts.insertIfAbsent(new Account(null, "ann", 1, null)));
    assertThat(await(accounts.insertIfAbsent(new Account(null, "ann", 2, null)))).isNull();
    assertThat(
            await(
                accounts.insertAllIfAbsent(
                    Flux.just(
                        ann.with(3),
                        new Account(50L, "bob", 4, null),
                        new Account(50L, "cy", 5, null)))))
        .isOne();
    assertThat(await(accounts.query().all()))
        .containsExactlyInAnyOrder(ann, new Account(50L, "bob", 4, 0L));
  }

  record Cell(@Id int x, @Id String y, String text) {}

  record CellKey(String y, int x) {}

  @Test
  void compositeKeysAddressOnlyTheirOwnRows() {
    Store<Cell, CellKey> cells = create(Cell.class, CellKey.class);
    await(
        cells.insertAll(
            Flux.just(
                new Cell(1, "a", ""),
                new Cell(1, "b", ""),
                new Cell(2, "a", ""),
                new Cell(2, "b", ""))));
    Flux<CellKey> diagonal = Flux.just(new CellKey("a", 1), new CellKey("b", 2));
    assertThat(
            await(
                cells.updateAll(
                    cells.findByKeys(diagonal).map(cell -> new Cell(cell.x(), cell.y(), "hit")))))
        .isEqualTo(2);
    assertThat(await(cells.where(field(Cell::text).eq("hit")).keys()))
        .containsExactlyInAnyOrderElementsOf(await(diagonal));
    assertThat(await(cells.deleteByKeys(diagonal))).isEqualTo(2);
    assertThat(await(cells.query().all()))
        .containsExactlyInAnyOrder(new Cell(1, "b", ""), new Cell(2, "a", ""));
    assertThat(await(cells.deleteByKey(new CellKey("b", 1)))).isTrue();
    assertThat(await(cells.find(new CellKey("b", 1)))).isNull();
  }

  @Test
  void aRowsKeyCanChange() {
    Store<Item, Long> items = create(Item.class, Long.class);
    await(items.insertAll(Item.upTo(3)));
    assertThat(await(items.updateKey(3L, Item.of(4)))).isEqualTo(Item.of(4));
    assertThat(
            await(
                items.updateKeys(
                    Flux.just(
                        new Change<>(2L, Item.of(3)),
                        new Change<>(1L, Item.of(2)),
                        new Change<>(4L, Item.of(9)),
                        new Change<>(3L, Item.of(4))))))
        .isEqualTo(4);
    assertThat(await(items.query().all()))
        .containsExactlyInAnyOrder(Item.of(2), Item.of(4), Item.of(9));
    failure(NotFoundException.class, items.updateKey(1L, Item.of(5)));
    assertThat(
            failure(
                NotFoundException.class,
                items.updateKeys(
                    Flux.just(new Change<>(2L, Item.of(20)), new Change<>(1L, Item.of(21))))))
        .contains("position 1");
    failure(DuplicateKeyException.class, items.updateKey(2L, Item.of(4)));
  }

  @Test
  void comparingWithTheOriginalCountsNulls() {
    Store<Item, Long> items = create(Item.class, Long.class);
    Item blank = await(items.insert(new Item(1L, null, null)));
    Item named = await(items.updateIfUnchanged(blank, blank.named("a")));
    failure(StaleException.class, items.updateIfUnchanged(blank, blank.named("b")));
    Item other = await(items.insert(Item.of(2)));
    assertThat(
            failure(
                StaleException.class,
                items.updateAllIfUnchanged(
                    Flux.just(new Change<>(other, other.named("c")), new Change<>(blank, named)))))
        .contains("position 1");
    assertThat(await(items.query().all())).containsExactlyInAnyOrder(named, other);
  }

  @Test
  void anUpdateCanSetChosenColumnsOnly() {
    Store<Account, Long> accounts = create(Account.class, Long.class);
    Account ann = await(accounts.insert(new Account(null, "ann", 1, null)));
    assertThat(
            await(
                accounts
                    .only(field(Account::balance))
                    .update(new Account(ann.id(), "ignored", 2, 0L))))
        .isEqualTo(new Account(ann.id(), "ann", 2, 1L));
  }

  @Test
  void anEmptyListDeletesNothingAndNotInSparesItsMembers() {
    Store<Item, Long> items = create(Item.class, Long.class);
    await(items.insertAll(Item.upTo(3)));
    assertThat(await(items.where(field(Item::id).in(List.of())).delete())).isZero();
    assertThat(await(items.where(field(Item::id).notIn(List.of(1L, 2L))).delete())).isOne();
    assertThat(await(items.query().keys())).containsExactlyInAnyOrder(1L, 2L);
  }

  @Test
  void changingEveryRowNeedsTheExplicitWord() {
    Store<Item, Long> items = create(Item.class, Long.class);
    await(items.insertAll(Item.upTo(5)));
    assertThat(failure(InvalidInputException.class, items.query().delete())).contains("everyRow");
    failure(InvalidInputException.class, items.query().update(field(Item::name).set("x")));
    assertThat(
            await(
                items
                    .where(Condition.everyRow())
                    .orderBy(field(Item::id).desc())
                    .limit(2)
                    .delete()))
        .isEqualTo(2);
    assertThat(await(items.query().max(field(Item::id)))).isEqualTo(3);
  }

  @Test
  void anUpdateByConditionRaisesVersions() {
    Store<Account, Long> accounts = create(Account.class, Long.class);
    await(
        accounts.insertAll(
            Flux.just(new Account(1L, "ann", 1, null), new Account(2L, "bob", 9, null))));
    assertThat(
            await(
                accounts
                    .where(field(Account::balance).lt(5))
                    .update(
                        List.of(field(Account::balance).set(5), field(Account::owner).set(null)))))
        .isOne();
    assertThat(await(accounts.query().all()))
        .containsExactlyInAnyOrder(new Account(1L, null, 5, 1L), new Account(2L, "bob", 9, 0L));
  }

  @Test
  void deleteOneRefusesSeveralMatches() {
    Store<Item, Long> items = create(Item.class, Long.class);
    await(items.insertAll(Item.upTo(3)));
    failure(TooManyRowsException.class, items.where(field(Item::id).gt(1L)).deleteOne());
    assertThat(await(items.where(field(Item::id).gt(2L)).deleteOne().repeat(1)))
        .containsExactly(true, false);
    assertThat(await(items.query().count())).isEqualTo(2);
  }

  @Test
  void brokenConstraintsAreToldApartFromDuplicateKeys() {
    execute(
        "create table item (id bigint primary key, name varchar(20) not null check (name <> 'secret'), amount int references item (id))");
    Store<Item, Long> items = db.store(Item.class, Long.class);
    assertThat(failure(ConstraintException.class, items.insert(new Item(1L, null, null))))
        .contains("null", "name");
    assertThat(failure(ConstraintException.class, items.insert(new Item(1L, "secret", null))))
        .contains("check")
        .doesNotContain("secret");
    assertThat(failure(ConstraintException.class, items.insert(new Item(1L, "a", 424_242))))
        .contains("foreign key")
        .doesNotContain("424242");
  }
}
