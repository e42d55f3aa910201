package dev.sluice.postgresql;

import static dev.sluice.connection.TransactionOptions.Nesting.INDEPENDENT;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sluice.Database;
import dev.sluice.conformance.Conformance;
import dev.sluice.conformance.Fixture;
import dev.sluice.connection.TransactionOptions;
import dev.sluice.error.SluiceException;
import io.r2dbc.spi.Connection;
import io.r2dbc.spi.ConnectionFactory;
import java.io.IOException;
import java.lang.invoke.MethodHandles;
import java.util.function.Function;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

@Tag("long")
abstract class PgBouncerConformance extends Conformance {
  private static final String UNNAMED = "&preparedStatementCacheQueries=0";

  private static OwnServer server;
  private static PgBouncer bouncer;

  PgBouncerConformance(String options) {
    super(new OwnBackend(() -> bouncer.url() + UNNAMED + options));
  }

  @BeforeAll
  static void start() throws IOException, IllegalAccessException {
    // The fixture installs BlockHound, which must come before any scheduler has threads.
    MethodHandles.lookup().ensureInitialized(Fixture.class);
    server = OwnServer.start();
    bouncer = new PgBouncer(server, false);
  }

  @AfterAll
  static void stop() {
    if (bouncer != null) {
      bouncer.close();
    }
    server.close();
  }

  @Test
  void namedStatementsFailWithTheOptionThatTurnsThemOff() throws IOException {
    try (PgBouncer fresh = new PgBouncer(server, true);
        Database first = Database.connect(fresh.url() + "&directLink=false");
        Database second = Database.connect(fresh.url() + "&directLink=false")) {
      assertThatThrownBy(() -> echo(first).then(echo(second)).repeat(5).blockLast())
          .isInstanceOf(SluiceException.class)
          .hasMessageContaining("preparedStatementCacheQueries=0");
    }
  }

  @Test
  void theDirectLinkNamesTheOptionWhenAnotherServerConnectionLacksAStatement() throws IOException {
    try (PgBouncer fresh = new PgBouncer(server, true);
        Database db = Database.connect(fresh.url())) {
      openTwoServerConnections(db);

      assertThatThrownBy(() -> echo(db).repeat(5).blockLast())
          .isInstanceOf(SluiceException.class)
          .hasMessageContaining("preparedStatementCacheQueries=0");
    }
  }

  @Test
  void aCursorHeldOutsideATransactionIsAnErrorAndNeverAnotherClientsRows() throws IOException {
    try (PgBouncer fresh = new PgBouncer(server, true);
        Database db = Database.connect(fresh.url() + UNNAMED)) {
      ConnectionFactory factory = new OwnBackend(fresh::url).factory(fresh.url() + UNNAMED);
      Function<Connection, Mono<Void>> close = own -> Mono.fromDirect(own.close());
      Flux<Integer> onOwnConnection =
          Flux.usingWhen(Mono.fromDirect(factory.create()), own -> numbers(db.on(own)), close);
      // A failed read leaves its cursor on one of them.
      openTwoServerConnections(db);
      for (int client = 0; client < 3; client++) {
        assertThatThrownBy(onOwnConnection::blockLast)
            .isInstanceOf(SluiceException.class)
            .hasMessageContaining("within a transaction");
        echo(db).block();
      }
      Flux<Integer> inTransaction =
          Flux.usingWhen(
              Mono.fromDirect(factory.create()),
              own -> {
                Database lent = db.on(own);
                return lent.streamInTransaction(numbers(lent));
              },
              close);
      assertThat(inTransaction.count().block()).isEqualTo(5000);
    }
  }

  /** They then take turns. */
  private static void openTwoServerConnections(Database db) {
    db.inTransaction(
            echo(db)
                .then(
                    db.inTransaction(TransactionOptions.defaults().nesting(INDEPENDENT), echo(db))))
        .block();
  }

  private static Flux<Integer> numbers(Database db) {
    return db.sql("select generate_series(1, 5000)").as(Integer.class).all();
  }

  private static Mono<Integer> echo(Database db) {
    return db.sql("select :number + 1").bind("number", 1).as(Integer.class).one();
  }
}
