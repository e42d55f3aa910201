package dev.sluice.h2;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.Database;
import dev.sluice.conformance.Fixture;
import io.r2dbc.pool.ConnectionPool;
import io.r2dbc.pool.ConnectionPoolConfiguration;
import io.r2dbc.spi.Closeable;
import io.r2dbc.spi.Connection;
import io.r2dbc.spi.ConnectionFactory;
import java.time.Instant;
import java.time.LocalDateTime;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.NullUnmarked;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** Connections in another zone than UTC, on both links. */
@NullUnmarked
class H2ZoneTest extends Fixture {
  record Visit(Long id, Instant seen, List<Instant> earlier) {}

  private static final Instant NOON = Instant.parse("2024-07-01T12:00:00Z");
  private static final Visit VISIT = new Visit(1L, NOON, List.of(NOON));

  private ConnectionFactory factory;
  private ConnectionPool pool;

  H2ZoneTest() {
    super(new H2Backend());
  }

  static Stream<H2Backend> links() {
    return Stream.of(new H2Backend(), new WrappedH2Backend());
  }

  @AfterEach
  void close() {
    pool.dispose();
    Mono.from(((Closeable) factory).close()).block();
  }

  @ParameterizedTest
  @MethodSource("links")
  void statementsRunInUtcAndTheConnectionKeepsItsZone(H2Backend link) {
    Database zoned = inNewYork(link);
    zoned.store(Visit.class).insert(VISIT).block();
    zoned.sql("select 1 / 0").execute().onErrorComplete().block();

    assertThat(zoned.sql("select seen from visit").as(LocalDateTime.class).one().block())
        .isEqualTo("2024-07-01T12:00");
    assertThat(zoned.store(Visit.class).query().one().block()).isEqualTo(VISIT);
    assertThat(
            outside(
                "select cast(timestamp '2024-07-01 08:00:00' as timestamp with time zone) || ''"))
        .isEqualTo("2024-07-01 08:00:00-04");
  }

  @ParameterizedTest
  @MethodSource("links")
  void aColumnThatWasWrittenInAnotherZoneIsUpgraded(H2Backend link) {
    Database zoned = inNewYork(link);
    zoned
        .sql("insert into visit values (1, '2024-07-01 08:00:00', array['2024-07-01 08:00:00'])")
        .execute()
        .block();
    for (int run = 0; run < 2; run++) {
      zoned
          .sql(
              """
              set time zone 'America/New_York';
              alter table visit alter column seen set data type timestamp with time zone;
              alter table visit alter column earlier set data type timestamp with time zone array;
              set time zone 'UTC'
              """)
          .execute()
          .block();
      assertThat(zoned.store(Visit.class).query().one().block()).isEqualTo(VISIT);
    }
  }

  private Database inNewYork(H2Backend link) {
    factory = link.factory(new H2Backend().freshUrl() + "?options=TIME%20ZONE=America/New_York");
    pool =
        new ConnectionPool(
            ConnectionPoolConfiguration.builder(factory).initialSize(0).maxSize(1).build());
    Database zoned = Database.of(pool);
    zoned
        .sql("create table visit (id bigint primary key, seen timestamp, earlier timestamp array)")
        .execute()
        .block();
    return zoned;
  }

  /** What the pool's one connection gives to a caller other than Sluice. */
  private String outside(String query) {
    return Flux.usingWhen(
            pool.create(),
            connection ->
                Flux.from(connection.createStatement(query).execute())
                    .concatMap(result -> result.map(row -> row.get(0, String.class))),
            Connection::close)
        .blockLast();
  }
}
