package dev.sluice.postgresql;

import static dev.sluice.query.Field.field;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.Database;
import dev.sluice.Store;
import dev.sluice.conformance.Fixture;
import java.time.Instant;
import org.junit.jupiter.api.Test;
import reactor.core.publisher.Flux;

/** What a connection holds of its own: its zone, and its open transaction. */
class ConnectionStateTest extends Fixture {
  record Visit(Long id, Instant seen) {}

  ConnectionStateTest() {
    super(new PostgresBackend(""));
  }

  @Test
  void aZoneThatOwnSqlHasSetStays() {
    create(Visit.class, Long.class);
    Database one = Database.of(pool(1));
    Store<Visit, Long> visits = one.store(Visit.class, Long.class);
    await(one.sql("set time zone 'Asia/Tokyo'").execute());

    await(visits.insertAll(Flux.just(new Visit(1L, Instant.EPOCH))).then(visits.find(1L)));

    assertThat(await(one.sql("select current_setting('timezone')").as(String.class).one()))
        .isEqualTo("Asia/Tokyo");
  }

  @Test
  void aReadInATransactionIsNotPipelinedOnAnotherConnection() {
    create(Visit.class, Long.class);
    Database piped = builder().pipelineReads(1).of(pool(2));
    Store<Visit, Long> visits = piped.store(Visit.class, Long.class);
    Visit visit = new Visit(1L, Instant.EPOCH);

    assertThat(
            await(
                piped.inTransaction(
                    visits.insert(visit).then(visits.where(field(Visit::id).eq(1L)).one()))))
        .isEqualTo(visit);
  }
}
