package dev.sluice.conformance;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sluice.conformance.Shop.Basket;
import dev.sluice.conformance.Shop.Client;
import dev.sluice.conformance.Shop.Line;
import dev.sluice.conformance.Shop.Product;
import dev.sluice.conformance.Shop.Tag;
import dev.sluice.connection.StatementListener;
import dev.sluice.connection.TransactionOptions;
import dev.sluice.error.ConflictException;
import dev.sluice.error.DuplicateKeyException;
import dev.sluice.error.SluiceException;
import dev.sluice.error.StaleException;
import dev.sluice.graph.UnitOfWork;
import dev.sluice.mapping.BelongsTo;
import dev.sluice.mapping.HasMany;
import dev.sluice.mapping.Unique;
import dev.sluice.mapping.Version;
import dev.sluice.query.Field;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

abstract class UnitOfWorkTests extends Fixture {
  static final class Team {
    Long id;
    @Unique String name;
    int wins;
    @Version Long version;
    @HasMany List<Player> players;
  }

  static final class Player {
    Long id;
    Long teamId;
    @BelongsTo Team team;

    Team team() {
      return team;
    }
  }

  private UnitOfWork work;

  UnitOfWorkTests(Backend backend) {
    super(backend);
  }

  @BeforeEach
  void twoTeams() {
    db = builder().of(pool(1));
    await(db.schema().create(Team.class, Player.class).then(db.schema().create(Shop.TABLES)));
    await(db.store(Team.class).insertAll(Flux.just("red", "blue").map(UnitOfWorkTests::team)));
    work = db.unitOfWork();
    statements.clear();
  }

  @Test
  void eachKeyHasOneInstanceAndOneQuery() {
    List<Team> found = await(Flux.range(0, 20).flatMap(i -> work.find(Team.class, 1L)));
    assertThat(found).hasSize(20).containsOnly(found.get(0));
    assertThat(await(work.findBy(Team.class, Map.of("name", "red")))).isSameAs(found.get(0));
    assertThat(statements).hasSize(1);
    assertThat(await(work.findBy(Team.class, Map.of("name", "blue")))).isSameAs(find(2));
    assertThat(await(work.attach(db.store(Team.class).query().all())))
        .containsExactlyInAnyOrderElementsOf(work.held(Team.class))
        .hasSize(2);
    assertThat(await(work.find(Team.class, 9L))).isNull();
  }

  @Test
  void aRowThatMeetsAHeldObjectKeepsOrRefreshesIt() {
    UnitOfWork refreshing = db.unitOfWork(UnitOfWork.Option.REFRESH);
    List<Team> held =
        await(Flux.just(work, refreshing).concatMap(unit -> unit.find(Team.class, 1L)));
    execute("update team set wins = 5");
    await(
        Flux.just(work, refreshing)
            .concatMap(unit -> unit.attach(db.store(Team.class).query().all())));
    assertThat(held).map(team -> team.wins).containsExactly(0, 5);
    held.get(0).name = "unsaved";
    assertThat(await(work.reload(held.get(0))))
        .isSameAs(held.get(0))
        .matches(team -> team.wins == 5 && team.name.equals("red"));
    assertThat(work.isDirty(held.get(0))).isFalse();
  }

  @Test
  void objectsCanBeCreatedEvictedAndCleared() {
    Supplier<Team> green =
        () -> {
          Team team = team("green");
          team.id = 50L;
          return team;
        };
    Team created = await(work.getOrCreate(Team.class, 50L, green));
    assertThat(await(work.getOrCreate(Team.class, 50L, green))).isSameAs(created);
    Team red = find(1);
    red.wins = 9;
    work.evict(red);
    await(work.saveAll());
    assertThat(find(1)).isNotSameAs(red).matches(team -> team.wins == 0);
    work.clear();
    assertThat(work.held(Team.class)).isEmpty();
    assertThat(find(50).name).isEqualTo("green");
  }

  @Test
  void aReadOnlyUnitRefusesChanges() {
    UnitOfWork reading = db.unitOfWork(UnitOfWork.Option.READ_ONLY);
    assertThatThrownBy(() -> reading.delete(await(reading.find(Team.class, 1L))))
        .hasMessageContaining("read-only");
    failure(SluiceException.class, reading.saveAll());
  }

  @Test
  void onlyChangedColumnsAreWrittenInOneBatch() {
    List<Team> both = List.of(find(1), find(2));
    both.forEach(team -> team.wins++);
    assertThat(both).allMatch(work::isDirty);
    statements.clear();
    await(work.saveAll().repeat(1));
    assertThat(writes())
        .singleElement()
        .asString()
        .containsPattern("SET .wins. = [^,]*, .version. = ");
    assertThat(both).noneMatch(work::isDirty).allMatch(team -> team.version == 1);
  }

  @Test
  void afterAFailureItCanBeSavedAgainWithNothingLost() {
    Team red = find(1);
    Team green = work.add(team("green"));
    Player player = work.add(new Player());
    work.link(player, Player::team, green);
    red.name = "blue";
    failure(DuplicateKeyException.class, work.saveAll());
    assertThat(Arrays.asList(green.id, player.id, player.teamId, red.version))
        .containsExactly(null, null, null, 0L);
    red.name = "crimson";
    await(work.saveAll());
    assertThat(
            await(db.store(Player.class, Long.class).with(Player::team).find(player.id)).team.name)
        .isEqualTo("green");
    assertThat(player.teamId).isEqualTo(green.id);

    execute("update team set version = 7");
    red.wins = 1;
    failure(StaleException.class, work.saveAll());
    assertThat(work.isDirty(red)).isTrue();
  }

  @Test
  void linkingKeepsBothDirectionsInStep() {
    List<Team> teams =
        await(
            work.attach(
                db.store(Team.class)
                    .query()
                    .with("players")
                    .orderBy(Field.named("id").asc())
                    .all()));
    Player player = work.add(new Player());
    work.link(player, Player::team, teams.get(0));
    assertThat(teams.get(0).players).containsExactly(player);
    work.link(player, Player::team, teams.get(1));
    assertThat(teams.get(0).players).isEmpty();
    assertThat(List.of(player.team, player.teamId, teams.get(1).players))
        .containsExactly(teams.get(1), 2L, List.of(player));
    work.unlink(player, Player::team, teams.get(1));
    assertThat(Arrays.asList(player.team, player.teamId, teams.get(1).players))
        .containsExactly(null, null, List.of());
  }

  @Test
  void aLinkThatIsAddedAndThenRemovedWritesNothing() {
    Product tea = work.add(new Product(null, "tea", null));
    Tag hot = work.add(Shop.tag("hot"));
    Tag leaf = work.add(Shop.tag("leaf"));
    work.link(tea, Product::tags, hot);
    await(work.saveAll());
    assertThat(work.current(hot).products()).map(Product::code).containsExactly("tea");
    statements.clear();
    work.link(tea, Product::tags, leaf);
    work.unlink(leaf, Tag::products, tea);
    await(work.saveAll());
    assertThat(statements).isEmpty();

    work.unlink(hot, Tag::products, tea);
    work.link(leaf, Tag::products, tea);
    await(work.saveAll());
    assertThat(await(db.store(Product.class).query().with(Product::tags).one()).tags())
        .map(Tag::word)
        .containsExactly("leaf");
  }

  @Test
  void recordsAreReplacedAndWrittenInDependencyOrder() {
    Line line = work.add(Shop.line("a", null));
    Basket basket = work.add(new Basket(7L, 8L, null, null));
    Client client = work.add(new Client(8L, "ann", null, null));
    work.link(basket, Basket::lines, line);
    await(work.saveAll());
    assertThat(operations())
        .containsExactly(
            "Client.insertAllReturning", "Basket.insertAllReturning", "Line.insertAllReturning");

    assertThatThrownBy(() -> work.replace(line, line.noted("b")))
        .hasMessageContaining("current(object)");
    work.replace(work.current(line), work.current(line).noted("b"));
    await(work.saveAll());
    assertThat(work.current(line)).isEqualTo(new Line(1L, 7L, "b", null, null, 1L));

    statements.clear();
    Stream.of(client, line, basket).forEach(work::delete);
    assertThat(await(work.find(Client.class, 8L))).isNull();
    await(work.saveAll());
    assertThat(operations())
        .containsExactly("Line.deleteAll", "Basket.deleteAll", "Client.deleteAll");
  }

  @Test
  void aNewObjectBringsThoseInItsRelations() {
    work.add(
        Shop.client(
            "ann",
            Shop.basket()
                .with(
                    List.of(Shop.line("a", new Product(null, "tea", List.of(Shop.tag("hot"))))))));
    await(work.saveAll());
    assertThat(
            await(db.store(Client.class).query().with("baskets.lines.product.tags").one())
                .baskets()
                .get(0)
                .lines()
                .get(0)
                .product()
                .tags())
        .map(Tag::word)
        .containsExactly("hot");
  }

  @Test
  void withAListThatIsNotLoadedALinkAfterAnUnlinkIsWrittenAndAReloadDropsEither() {
    await(
        db.store(Product.class)
            .insert(new Product(1L, "tea", null))
            .then(db.store(Tag.class).insert(new Tag(1L, "hot", null))));
    Product tea = await(work.find(Product.class, 1L));
    Tag hot = await(work.find(Tag.class, 1L));
    work.unlink(tea, Product::tags, hot);
    work.link(tea, Product::tags, hot);
    await(work.saveAll());
    work.unlink(tea, Product::tags, hot);
    await(work.reload(tea).then(work.saveAll()));
    assertThat(await(db.store(Product.class).query().with(Product::tags).one()).tags()).hasSize(1);
  }

  @Test
  void aNewRowCanTakeTheUniqueValueOfOneThatIsDeletedOrUnlinked() {
    await(
        db.store(Client.class)
            .insertTree(new Client(null, "ann", new Shop.Card(null, null, "old"), null)));
    Client ann =
        await(work.attach(db.store(Client.class).query().with(Client::card).one()).single());
    work.link(ann, Client::card, work.add(new Shop.Card(null, null, "new")));
    work.delete(find(1));
    Team successor = work.add(team("red"));
    await(work.saveAll());
    assertThat(successor.id).isEqualTo(3);
    assertThat(await(db.store(Client.class).query().with(Client::card).one()).card().number())
        .isEqualTo("new");
  }

  @Test
  void aUnitWhoseSaveWasRolledBackDoesNotPretendToSaveAgain() {
    work.add(team("green"));
    AtomicBoolean first = new AtomicBoolean(true);
    Mono<Void> conflictOnce =
        Mono.defer(
            () ->
                first.getAndSet(false) ? Mono.error(new ConflictException("mine")) : Mono.empty());
    assertThat(
            failure(
                SluiceException.class,
                db.inTransaction(
                    TransactionOptions.defaults().retry(1, Duration.ZERO),
                    work.saveAll().then(conflictOnce))))
        .contains("rolled back");
  }

  /** The batches that were written, without the reads that find what a deleted object owns. */
  private List<String> operations() {
    return statements.stream()
        .map(StatementListener.Event::operation)
        .filter(name -> name.contains("All"))
        .toList();
  }

  private List<String> writes() {
    return statements.stream()
        .map(StatementListener.Event::sql)
        .filter(sql -> sql.contains(" SET "))
        .toList();
  }

  private Team find(long id) {
    return await(work.find(Team.class, id));
  }

  private static Team team(String name) {
    Team team = new Team();
    team.name = name;
    return team;
  }
}
