package dev.sluice.manual;

import static dev.sluice.query.Field.field;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.Database;
import dev.sluice.Store;
import dev.sluice.mapping.Index;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

class JobQueueRecipeTest {
  private static final Instant NOON = Instant.parse("2025-03-01T12:00:00Z");

  // snippet: recipe-queue
  @Index("due")
  record Job(Long id, String task, Instant due, int attempts) {}

  record Worker(Store<Job, Long> jobs, Function<Job, Mono<?>> handler) {
    Flux<Job> claim(Instant now) {
      Instant leaseEnd = now.plus(Duration.ofMinutes(5));
      return jobs.where(field(Job::due).le(now).and(field(Job::attempts).lt(3)))
          .orderBy(field(Job::due).asc())
          .limit(10)
          .forUpdateSkipLocked()
          .updateReturning(List.of(field(Job::due).set(leaseEnd), field(Job::attempts).add(1)));
    }

    Mono<Long> work(Instant now) {
      return claim(now).flatMap(job -> run(job).onErrorComplete().thenReturn(job)).count();
    }

    Mono<Boolean> run(Job job) {
      return Mono.defer(() -> handler.apply(job)).then(jobs.delete(job));
    }
  }

  // end snippet

  @ParameterizedTest
  @EnumSource
  void workersShareTheJobsAndRunEachOnce(Databases kind) {
    try (Database db = Database.connect(kind.freshUrl())) {
      Store<Job, Long> jobs = queueOf(db, 200);
      Queue<String> ran = new ConcurrentLinkedQueue<>();
      Worker worker = new Worker(jobs, job -> Mono.just(ran.add(job.task())));

      Flux.range(0, 4)
          .flatMap(n -> worker.work(NOON).repeat().takeUntil(claimed -> claimed == 0))
          .blockLast();

      assertThat(ran)
          .containsExactlyInAnyOrderElementsOf(
              IntStream.range(0, 200).mapToObj(n -> "task " + n).toList());
      assertThat(jobs.query().count().block()).isZero();
    }
  }

  @ParameterizedTest
  @EnumSource
  void aFailedJobComesBackAfterItsLeaseAndStaysAfterThreeAttempts(Databases kind) {
    try (Database db = Database.connect(kind.freshUrl())) {
      Store<Job, Long> jobs = queueOf(db, 2);
      Worker worker =
          new Worker(
              jobs,
              job -> {
                if (job.task().equals("task 0")) {
                  throw new IllegalStateException("It fails.");
                }
                return Mono.empty();
              });

      List<Long> claimed =
          Flux.just(0, 4, 5, 10, 15)
              .concatMap(minutes -> worker.work(NOON.plusSeconds(60L * minutes)))
              .collectList()
              .block();

      assertThat(claimed).containsExactly(2L, 0L, 1L, 1L, 0L);
      assertThat(jobs.query().all().collectList().block())
          .containsExactly(new Job(1L, "task 0", NOON.plusSeconds(900), 3));
    }
  }

  @Test
  void aClaimPassesOverRowsThatAnotherClaimHasLocked() {
    String url = Databases.POSTGRESQL.freshUrl();
    try (Database db = Database.connect(url);
        Database other = Database.connect(url)) {
      Worker first = new Worker(queueOf(db, 12), job -> Mono.empty());
      Worker second = new Worker(other.store(Job.class, Long.class), job -> Mono.empty());

      Mono<List<String>> meanwhile = second.claim(NOON).map(Job::task).collectList();

      assertThat(db.inTransaction(first.claim(NOON).then(meanwhile)).block())
          .containsExactlyInAnyOrder("task 10", "task 11");
    }
  }

  private static Store<Job, Long> queueOf(Database db, int count) {
    Store<Job, Long> jobs = db.store(Job.class, Long.class);
    Flux<Job> due =
        Flux.range(0, count).map(n -> new Job(null, "task " + n, NOON.minusSeconds(count - n), 0));
    db.schema().create(Job.class).then(jobs.insertAll(due)).block();
    return jobs;
  }
}
