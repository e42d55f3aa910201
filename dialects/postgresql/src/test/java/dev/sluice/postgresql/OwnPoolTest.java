package dev.sluice.postgresql;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.Database;
import dev.sluice.conformance.Fixture;
import dev.sluice.error.SluiceException;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** The connections that pass from call to call without going back to the pool. */
class OwnPoolTest extends Fixture {
  OwnPoolTest() {
    super(new PostgresBackend(""));
  }

  @Test
  void aBusyConnectionStillEndsAtItsLifeTime() {
    try (Database own = Database.connect(url + "&maxSize=1&maxLifeTime=PT0.2S")) {
      int first = await(backendOf(own));

      assertThat(await(backendOf(own).repeat().filter(next -> next != first).next())).isPositive();
    }
  }

  @Test
  void aConnectionThatDiesBetweenTwoCallsIsNotUsed() {
    try (Database own = Database.connect(url + "&maxSize=1")) {
      for (int i = 0; i < 10; i++) {
        int before = await(backendOf(own));
        execute("select pg_terminate_backend(" + before + ")");
        eventually(
            "it has gone",
            () ->
                await(
                        db.sql("select count(*) from pg_stat_activity where pid = " + before)
                            .as(Long.class)
                            .one())
                    == 0);
        await(Mono.delay(Duration.ofMillis(20)));

        assertThat(await(backendOf(own))).isNotEqualTo(before);
      }
    }
  }

  @Test
  void aValidationQueryRunsBeforeEveryUse() {
    execute("create sequence uses");
    try (Database own =
        Database.connect(url + "&maxSize=1&validationQuery=select%20nextval('uses')")) {
      await(backendOf(own).repeat(19));
    }

    assertThat(await(db.sql("select last_value from uses").as(Long.class).one())).isEqualTo(20);
  }

  @Test
  void closingTheDatabaseClosesAConnectionThatWasJustUsed() {
    Database own = Database.connect(url);
    int used = await(backendOf(own).repeat(3).last());

    await(own.closeLater());

    assertThat(failure(SluiceException.class, backendOf(own))).contains("has been closed");
    eventually(
        "it has gone",
        () ->
            await(
                    db.sql("select count(*) from pg_stat_activity where pid = " + used)
                        .as(Long.class)
                        .one())
                == 0);
  }

  record Slow(Long id) {}

  @Test
  void pipelinedReadsLeaveOtherWorkItsTurn() {
    execute("create view slow as select 1::bigint id from pg_sleep(0.005)");
    try (Database own =
        Database.builder()
            .pipelineReads(1)
            .acquireLimit(Duration.ofSeconds(5))
            .connect(url + "&maxSize=1")) {
      Mono<Slow> read = own.store(Slow.class).query().one();
      Flux<Slow> reads = Flux.range(0, 8).flatMap(caller -> read.repeat());

      assertThat(
              await(
                  reads
                      .takeUntilOther(
                          Mono.delay(Duration.ofMillis(200))
                              .then(backendOf(own).flatMap(pid -> own.sql("select 1").execute())))
                      .count()))
          .isPositive();
    }
  }

  private static Mono<Integer> backendOf(Database db) {
    return db.sql("select pg_backend_pid()").as(Integer.class).one();
  }
}
