package dev.sluice.conformance;

import static dev.sluice.query.Expressions.any;
import static dev.sluice.query.Expressions.count;
import static dev.sluice.query.Expressions.sum;
import static dev.sluice.query.Field.field;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.Store;
import dev.sluice.error.InvalidInputException;
import dev.sluice.error.LoadFailedException;
import dev.sluice.error.StaleException;
import dev.sluice.mapping.BelongsTo;
import dev.sluice.mapping.HasMany;
import dev.sluice.mapping.Version;
import dev.sluice.write.LoadOptions;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.NullUnmarked;
import org.junit.jupiter.api.Test;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** Rules that the manual warns of, because a new user would expect otherwise. */
@NullUnmarked
abstract class SurprisingRuleTests extends Fixture {
  record Hall(Long id, String name) {}

  record Party(
      Long id,
      @Version Long version,
      Long hallId,
      @BelongsTo Hall hall,
      @HasMany Set<Guest> guests) {}

  record Guest(Long id, Long partyId, String name) {}

  record Booth(Long id, Set<String> fittings) {
    Booth {
      fittings = new TreeSet<>(fittings);
    }
  }

  record Stall(Long id, Set<String> goods) {}

  SurprisingRuleTests(Backend backend) {
    super(backend);
  }

  @Test
  void aCheckpointSkipsItsCountOfAnyLaterSource() {
    Store<Hall, Long> halls = create(Hall.class, Long.class);
    LoadOptions<Hall> options = LoadOptions.<Hall>insert().checkpoint("halls");

    await(halls.load(halls(1, 2), options));
    await(halls.load(halls(11, 12, 13), options));

    assertThat(await(halls.query().keys())).containsExactlyInAnyOrder(1L, 2L, 13L);
  }

  @Test
  void passingTheLimitOfRejectsUndoesTheCommitAndHandsOverNone() {
    Store<Hall, Long> halls = create(Hall.class, Long.class);
    List<Object> rejects = new ArrayList<>();
    LoadOptions<Hall> options =
        LoadOptions.<Hall>insert().rejectUpTo(1, row -> Mono.fromRunnable(() -> rejects.add(row)));

    failure(LoadFailedException.class, halls.load(halls(1, 1, 1, 2), options));

    assertThat(rejects).isEmpty();
    assertThat(await(halls.query().count())).isZero();
  }

  @Test
  void aLoadStoresNoRelations() {
    Store<Party, Long> parties = parties();

    await(parties.load(Mono.just(party(1, new Guest(1L, null, "Ann"))), LoadOptions.insert()));

    assertThat(await(parties.with(Party::guests).find(1L)).guests()).isEmpty();
  }

  @Test
  void aTreeTakesAChildFromAParentThatIsNotInTheCall() {
    Store<Party, Long> parties = parties();
    await(parties.insertTree(party(1, new Guest(1L, null, "Ann"))));
    Party second = await(parties.insertTree(party(2)));

    await(
        parties.updateTree(
            new Party(2L, second.version(), 1L, null, Set.of(new Guest(1L, null, "Bo")))));

    assertThat(await(db.store(Guest.class).query().all())).containsExactly(new Guest(1L, 2L, "Bo"));
  }

  @Test
  void aSetOfChildrenIsTestedAndSummedByExpressions() {
    Store<Party, Long> parties = parties();
    await(parties.insertTree(party(1, new Guest(1L, null, "Ann"), new Guest(2L, null, "Bo"))));
    await(parties.insertTree(party(2, new Guest(3L, null, "Cy"))));

    assertThat(
            await(parties.where(any(Party::guests, field(Guest::name).eq("Cy")).eq(true)).keys()))
        .containsExactly(2L);
    assertThat(
            await(
                parties
                    .query()
                    .groupBy(field(Party::hall).then(Hall::name))
                    .column(sum(count(Party::guests)))
                    .one()))
        .isEqualByComparingTo("3");
  }

  @Test
  void anUpdateOrDeleteNeedsAVersionAndAnInsertKeepsOne() {
    Store<Party, Long> parties = parties();

    assertThat(await(parties.insert(new Party(1L, 7L, 1L, null, null))).version()).isEqualTo(7);
    failure(InvalidInputException.class, parties.update(party(1)));
    failure(InvalidInputException.class, parties.delete(party(1)));
  }

  @Test
  void aSetIsStoredAndComparedInItsOwnOrder() {
    Store<Stall, Long> stalls = create(Stall.class, Long.class);
    await(stalls.insert(new Stall(1L, new LinkedHashSet<>(List.of("b", "a")))));
    await(stalls.insert(new Stall(2L, new LinkedHashSet<>(List.of("a", "b")))));
    Store<Booth, Long> booths = create(Booth.class, Long.class);
    execute("insert into booth values (1, array['b', 'a'])");

    assertThat(await(stalls.where(field(Stall::goods).eq(new TreeSet<>(Set.of("a", "b")))).keys()))
        .containsExactly(2L);
    failure(
        StaleException.class,
        booths.find(1L).flatMap(read -> booths.updateIfUnchanged(read, read)));
  }

  private Store<Party, Long> parties() {
    await(db.schema().create(Hall.class, Party.class, Guest.class));
    await(db.store(Hall.class).insertAll(halls(1)));
    return db.store(Party.class, Long.class);
  }

  private static Party party(long id, Guest... guests) {
    return new Party(id, null, 1L, null, Set.of(guests));
  }

  private static Flux<Hall> halls(Integer... keys) {
    return Flux.fromStream(() -> Stream.of(keys)).map(key -> new Hall((long) key, "Hall " + key));
  }
}
