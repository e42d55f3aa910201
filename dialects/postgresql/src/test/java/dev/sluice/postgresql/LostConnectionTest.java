package dev.sluice.postgresql;

import static dev.sluice.connection.TransactionOptions.Nesting.SAVEPOINT;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.Database;
import dev.sluice.Store;
import dev.sluice.conformance.Fixture;
import dev.sluice.connection.StatementListener;
import dev.sluice.connection.TransactionOptions;
import dev.sluice.error.DuplicateKeyException;
import dev.sluice.error.SluiceException;
import dev.sluice.error.TimedOutException;
import dev.sluice.error.UnknownOutcomeException;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.NullUnmarked;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** A connection that is cut at one exact point. */
@NullUnmarked
class LostConnectionTest extends Fixture {
  private static final TransactionOptions RETRYING =
      TransactionOptions.defaults().retry(5, Duration.ofMillis(1));

  private static OwnServer server;
  private static CuttingProxy proxy;

  record Payment(Long id, String reference) {}

  private final Payment payment = new Payment(1L, "first payment");
  private final AtomicInteger attempts = new AtomicInteger();
  private Store<Payment, Long> payments;

  LostConnectionTest() {
    super(new OwnBackend(() -> proxy.url()));
  }

  @BeforeAll
  static void start() throws IOException {
    server = OwnServer.start();
    proxy = new CuttingProxy(server.port());
  }

  @AfterAll
  static void stop() throws IOException {
    proxy.close();
    server.close();
  }

  @BeforeEach
  void createTable() {
    payments = create(Payment.class, Long.class);
    attempts.set(0);
  }

  @Test
  void aCommitWhoseAnswerIsLostIsUnknownAndNotRetried() {
    proxy.loseAnswerTo("COMMIT");
    assertThat(failure(UnknownOutcomeException.class, db.inTransaction(RETRYING, pay())))
        .contains("Commit is unknown");
    assertThat(attempts).hasValue(1);
    assertThat(stored()).isOne();
  }

  @Test
  void aCommitThatNeverArrivesIsUnknownAndNotRetried() {
    proxy.loseRequest("COMMIT");
    failure(UnknownOutcomeException.class, db.inTransaction(RETRYING, pay()));
    assertThat(attempts).hasValue(1);
    assertThat(stored()).isZero();
  }

  @Tag("long")
  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aTimeoutEndsATransactionWhereverItsNetworkFallsSilent(boolean directLink) {
    TransactionOptions limited = TransactionOptions.defaults().timeout(Duration.ofSeconds(1));
    try (Database own = Database.connect(proxy.url() + "&directLink=" + directLink)) {
      Mono<Long> pay = own.sql("insert into payment (reference) values ('silent')").execute();
      Mono<Long> failing = pay.then(Mono.error(new IllegalStateException()));
      Mono<Long> nested =
          own.inTransaction(TransactionOptions.defaults().nesting(SAVEPOINT), failing);

      proxy.fallSilentAt("BEGIN");
      // The direct link sends it with the first statement.
      failure(
          directLink ? TimedOutException.class : SluiceException.class,
          own.inTransaction(limited, pay));
      proxy.fallSilentAt("'silent'");
      failure(TimedOutException.class, own.inTransaction(limited, pay));
      proxy.fallSilentAt("COMMIT");
      failure(UnknownOutcomeException.class, own.inTransaction(limited, pay));
      proxy.fallSilentAt("ROLLBACK");
      failure(IllegalStateException.class, own.inTransaction(limited, failing));
      proxy.fallSilentAt("ROLLBACK TO");
      failure(TimedOutException.class, own.inTransaction(limited, nested));

      assertThat(stored()).isZero();
      assertThat(await(own.inTransaction(pay))).isOne();
    }
  }

  @Test
  void aWriteThatCommitsItselfAndLosesItsAnswerIsUnknownAndNotRepeated() {
    proxy.loseAnswerTo(payment.reference());
    failure(UnknownOutcomeException.class, payments.insert(new Payment(null, payment.reference())));
    assertThat(stored()).isOne();
  }

  @Test
  void ownSqlIsUnknownOnlyWhereItCommitsItself() {
    String insert = "insert into payment (reference) values ('a') returning id";
    proxy.loseAnswerTo("returning");
    failure(SluiceException.class, db.sql(insert).as(Long.class).one());
    assertThat(stored()).isZero();
    proxy.loseAnswerTo("returning");
    failure(UnknownOutcomeException.class, db.sql(insert).execute());
    assertThat(stored()).isOne();
  }

  @Test
  void aSelectThatWritesIsUnknownOnlyIfItsCommitIs() {
    execute(
        "create function pay() returns bigint language sql as 'insert into payment (reference) values (1) returning id'");
    Mono<Long> paid = db.sql("select pay()").as(Long.class).one();
    proxy.loseAnswerTo("pay()");
    failure(SluiceException.class, paid);
    assertThat(stored()).isZero();
    proxy.loseAnswerTo("COMMIT");
    failure(UnknownOutcomeException.class, paid);
    assertThat(stored()).isOne();
  }

  @Test
  void aServerThatSaysItDoesNotKnowTheOutcomeIsNotRetried() {
    execute(
        "create function unsure() returns trigger language plpgsql as 'begin raise statement_completion_unknown; end'",
        "create constraint trigger unsure after insert on payment initially deferred for each row execute function unsure()");
    failure(UnknownOutcomeException.class, db.inTransaction(RETRYING, pay()));
    assertThat(attempts).hasValue(1);
  }

  @Test
  void anUnknownOutcomeIsSettledByWritingAgainUnderTheSameKey() {
    proxy.loseAnswerTo(payment.reference());
    // snippet: settle-unknown-outcome
    Mono<Payment> paid =
        payments
            .insert(payment)
            .onErrorResume(UnknownOutcomeException.class, unknown -> payments.upsert(payment));
    // end snippet
    assertThat(await(paid)).isEqualTo(payment);
    assertThat(statements).hasSize(2);
    assertThat(stored()).isOne();
  }

  @Test
  void aWriteLostBeforeTheCommitIsAPlainFailure() {
    proxy.loseAnswerTo(payment.reference());
    assertThat(failure(SluiceException.class, db.inTransaction(RETRYING, pay())))
        .contains("connection was lost");
    assertThat(attempts).hasValue(1);
    assertThat(stored()).isZero();
  }

  @Test
  void aFailedRollbackDoesNotHideTheFirstError() {
    int cuts = proxy.cuts();
    proxy.loseRequest("ROLLBACK");
    failure(DuplicateKeyException.class, db.inTransaction(pay().then(pay())));
    proxy.loseRequest("ROLLBACK");
    failure(
        IllegalStateException.class,
        db.inTransaction(pay().then(Mono.error(new IllegalStateException()))));
    assertThat(proxy.cuts()).isEqualTo(cuts + 2);
    assertThat(stored()).isZero();
  }

  @Test
  void aFailedRollbackToASavepointKeepsTheFirstErrorAndFailsTheWhole() {
    Mono<Payment> again = db.inTransaction(TransactionOptions.defaults().nesting(SAVEPOINT), pay());
    proxy.loseRequest("ROLLBACK TO");
    failure(DuplicateKeyException.class, db.inTransaction(pay().then(again)));
    proxy.loseRequest("ROLLBACK TO");
    assertThat(
            failure(SluiceException.class, db.inTransaction(pay().then(again.onErrorComplete()))))
        .contains("Commit was refused");
    assertThat(stored()).isZero();
  }

  @Test
  void aCutDuringCopyIsAnErrorAndStoresNothing() {
    proxy.cutAfterSending(1_000_000);
    Flux<Payment> many = Flux.range(0, 100_000).map(id -> new Payment((long) id, "payment " + id));
    assertThat(failure(SluiceException.class, payments.insertAll(many)))
        .contains("connection was lost");
    assertThat(statements)
        .filteredOn(event -> event.outcome() == StatementListener.Outcome.ERROR)
        .singleElement()
        .matches(event -> event.sql().startsWith("COPY"));
    assertThat(stored()).isZero();
  }

  @Test
  void aCutDuringAStreamIsAnErrorAndNeverAShortResult() {
    execute("insert into payment select i, 'payment ' || i from generate_series(1, 50000) i");
    Flux<Payment> all = payments.query().all();
    for (Flux<Payment> stream : List.of(all, db.streamInTransaction(all))) {
      AtomicInteger seen = new AtomicInteger();
      proxy.cutAfterReceiving(600_000);
      assertThat(failure(SluiceException.class, stream.doOnNext(row -> seen.incrementAndGet())))
          .contains("connection was lost");
      assertThat(seen).hasValueBetween(1, 49_999);
    }
  }

  @Test
  void aCutWhileTheReaderIsPausedIsAnErrorWhenItGoesOn() {
    execute("insert into payment select i, repeat('x', 1000) from generate_series(1, 50000) i");
    Mono<Long> terminate =
        db.sql(
                "select count(pg_terminate_backend(pid)) from pg_stat_activity where state = 'active' and application_name = 'sluice' and pid <> pg_backend_pid()")
            .as(Long.class)
            .one();
    Flux<Long> reader =
        payments
            .query()
            .all()
            .index()
            .concatMap(row -> row.getT1() == 0 ? terminate : Mono.empty());
    failure(SluiceException.class, reader);
  }

  private Mono<Payment> pay() {
    return payments.insert(payment).doOnSubscribe(subscription -> attempts.incrementAndGet());
  }

  private long stored() {
    return await(payments.query().count());
  }
}
