package dev.sluice.conformance;

import static dev.sluice.query.Field.field;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.Store;
import dev.sluice.connection.TransactionOptions;
import dev.sluice.error.SluiceException;
import dev.sluice.query.Field;
import dev.sluice.read.Query;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.reactivestreams.Publisher;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

abstract class LockTests extends Fixture {
  private static final TransactionOptions APART =
      TransactionOptions.defaults().nesting(TransactionOptions.Nesting.INDEPENDENT);
  private static final Field<Job, String> STATE = field(Job::state);

  record Job(Long id, String state, Integer weight) {}

  private Store<Job, Long> jobs;

  LockTests(Backend backend) {
    super(backend);
  }

  @BeforeEach
  void table() {
    jobs = create(Job.class, Long.class);
  }

  @Test
  void aChangeKeepsToItsWindowUnderEveryPlan() {
    add(1, 2_000, "done");
    for (String preparation :
        List.of("select 1", "create index by_state on job(state)", "analyze")) {
      await(jobs.where(STATE.ne("done")).delete());
      execute(preparation);
      add(2_001, 200, "new");
      Query<Job, Long> waiting = jobs.where(STATE.eq("new"));
      for (String plan : plans()) {
        for (Query<Job, Long> two :
            List.of(
                waiting.limit(2).forUpdateSkipLocked(),
                waiting.orderBy(field(Job::id).desc()).limit(2).offset(1).forUpdate(),
                waiting.limit(2))) {
          Flux<Long> changed = Flux.concat(two.update(STATE.set("run")), two.delete());
          assertThat(await(db.streamInTransaction(db.sql(plan).execute().thenMany(changed))))
              .as(preparation + ", " + plan)
              .containsExactly(2L, 2L);
        }
      }
    }
  }

  @Test
  void manyWorkersEachClaimTheirOwnJobsAndNoMore() {
    add(1, 2_000, "done");
    execute("create index by_state on job(state)", "analyze");
    add(2_001, 240, "new");
    Query<Job, Long> next = jobs.where(STATE.eq("new")).limit(3).forUpdateSkipLocked();
    List<String> plans = plans();
    Function<Integer, Mono<Long>> claim =
        worker ->
            db.inTransaction(
                db.sql(plans.get(worker % plans.size()))
                    .execute()
                    .then(worker % 4 == 3 ? next.delete() : next.update(STATE.set("w" + worker))));

    List<Long> claimed =
        await(Flux.range(0, 12).flatMap(w -> claim.apply(w).repeat().takeWhile(rows -> rows > 0)));

    assertThat(claimed).allMatch(rows -> rows <= 3);
    assertThat(claimed.stream().mapToLong(rows -> rows).sum()).isEqualTo(240);
    assertThat(await(next.delete())).isZero();
  }

  @Test
  void everyEndingLocksItsRowsAndNeedsATransaction() {
    add(1, 4, "new");
    await(jobs.insert(new Job(5L, "new", null)));
    Query<Job, Long> locked =
        jobs.where(field(Job::id).gt(2L)).orderBy(field(Job::id).asc()).forUpdate();
    for (Publisher<?> ending :
        List.of(
            locked.count(),
            locked.min(field(Job::id)),
            locked.max(field(Job::weight)),
            locked.sum(field(Job::weight)),
            locked.limit(9).count(),
            locked.keys(),
            locked.page(5),
            locked.column(STATE).all())) {
      assertThat(freeAfter(ending)).containsExactly(1L, 2L);
      assertThat(failure(SluiceException.class, ending)).contains("inTransaction");
    }
    assertThat(freeAfter(locked.exists())).containsExactly(1L, 2L, 4L, 5L);
    assertThat(await(db.inTransaction(locked.max(field(Job::weight))))).isEqualTo(4);
    assertThat(await(locked.limit(1).deleteOne())).isTrue();
  }

  @Test
  void aCountPassesOverLockedRows() {
    add(1, 5, "new");
    Mono<Long> others = db.inTransaction(APART, jobs.query().forUpdateSkipLocked().count());
    assertThat(await(db.inTransaction(jobs.query().limit(2).forUpdate().keys().then(others))))
        .isEqualTo(3);
  }

  @Test
  void aLockingStreamGivesTheRowsThatItsOwnTransactionChangesMeanwhile() {
    add(1, 3_000, "new");
    Mono<Long> change = jobs.where(field(Job::id).gt(2_500L)).update(field(Job::weight).set(0));
    for (Flux<Long> stream :
        List.of(
            jobs.query().orderBy(field(Job::id).asc()).forUpdate().keys(),
            db.sql("select id from job order by id for update; -- all").as(Long.class).all())) {
      Flux<Long> changing = stream.concatMap(id -> id == 1 ? change.thenReturn(id) : Mono.just(id));
      List<Long> keys = await(db.streamInTransaction(changing));
      assertThat(keys.size()).isEqualTo(3_000);
      assertThat(keys).isSorted();
    }
  }

  /** Statements that steer the planner for one transaction. */
  private List<String> plans() {
    return backend.dialect().supports("postgresql")
        ? Stream.of(
                "jit",
                "hashjoin",
                "hashagg sort material hashjoin mergejoin",
                "nestloop",
                "seqscan",
                "indexscan bitmapscan")
            .map(
                off ->
                    Stream.of(off.split(" ", -1))
                        .map(
                            step ->
                                "set local "
                                    + (step.equals("jit") ? "" : "enable_")
                                    + step
                                    + " = off")
                        .collect(joining("; ")))
            .toList()
        : List.of("select 1");
  }

  private List<Long> freeAfter(Publisher<?> ending) {
    Flux<Long> free = jobs.query().orderBy(field(Job::id).asc()).forUpdateSkipLocked().keys();
    return await(
        db.inTransaction(Flux.from(ending).then(db.inTransaction(APART, free.collectList()))));
  }

  private void add(int first, int count, String state) {
    await(jobs.insertAll(Flux.range(first, count).map(id -> new Job((long) id, state, id))));
  }
}
