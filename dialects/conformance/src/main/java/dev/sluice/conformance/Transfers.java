package dev.sluice.conformance;

import static java.util.stream.Collectors.counting;
import static java.util.stream.Collectors.groupingBy;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.Database;
import dev.sluice.Store;
import dev.sluice.connection.TransactionOptions;
import dev.sluice.error.SluiceException;
import dev.sluice.error.UnknownOutcomeException;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Random;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicLong;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/**
 * Concurrent writers that move money between wallets and cancel some of their own calls. What each
 * was told is kept, to be held against what the database stored.
 */
public final class Transfers {
  private static final int WRITERS = 8;
  private static final int WALLETS = 20;
  private static final int BATCH = 500;
  private static final TransactionOptions RETRYING =
      TransactionOptions.defaults().retry(3, Duration.ofMillis(2));

  /** What a writer knows of its call. */
  public enum Outcome {
    /** It completed. */
    ACKNOWLEDGED,
    /** It gave an error that says it had no effect. */
    FAILED,
    /** It gave {@link UnknownOutcomeException}. */
    UNKNOWN,
    /** The writer left before the answer. */
    CANCELLED
  }

  record Wallet(Long id, long balance) {}

  record Entry(Long id, long callId, long payer, long payee, long amount) {}

  private record Call(long id, long rows, Outcome outcome) {}

  private final Database db;
  private final Store<Entry, Long> ledger;
  private final Queue<Call> calls = new ConcurrentLinkedQueue<>();
  private final AtomicLong ids = new AtomicLong();
  private final AtomicLong acknowledged = new AtomicLong();
  private final CompletableFuture<Void> writers;
  private volatile boolean stopping;

  /** Makes the tables and starts the writers, whose choices follow from the seed. */
  public Transfers(Database db, long seed) {
    this.db = db;
    this.ledger = db.store(Entry.class, Long.class);
    Fixture.await(db.schema().create(Wallet.class, Entry.class));
    Fixture.await(
        db.store(Wallet.class, Long.class)
            .insertAll(Flux.range(0, WALLETS).map(id -> new Wallet((long) id, 0))));
    Random seeds = new Random(seed);
    this.writers =
        Flux.range(0, WRITERS).flatMap(i -> writer(new Random(seeds.nextLong()))).then().toFuture();
  }

  /** Waits until so many more calls have been acknowledged. */
  public void awaitProgress(int more) {
    long target = acknowledged.get() + more;
    Fixture.eventually("writes succeed", () -> writers.isDone() || acknowledged.get() >= target);
    assertThat(writers).isNotDone();
  }

  /** Lets each writer end its call, and fails if one hangs or met an error that is not Sluice's. */
  public void stop() {
    stopping = true;
    Fixture.await(Mono.fromFuture(writers));
  }

  /** Checks the stored rows, once the database is idle, and counts the calls by outcome. */
  public Map<Outcome, Long> verify() {
    long[] balances = new long[WALLETS];
    long[] rows = new long[Math.toIntExact(ids.get())];
    Fixture.await(
        ledger
            .query()
            .all()
            .doOnNext(
                entry -> {
                  balances[(int) entry.payer] -= entry.amount;
                  balances[(int) entry.payee] += entry.amount;
                  rows[(int) entry.callId]++;
                })
            .then());
    List<Wallet> wallets = Fixture.await(db.store(Wallet.class, Long.class).query().all());
    assertThat(wallets.stream().mapToLong(Wallet::balance).sum()).as("the total").isZero();
    assertThat(wallets)
        .hasSize(WALLETS)
        .allMatch(wallet -> wallet.balance == balances[wallet.id.intValue()], "as in the ledger");
    assertThat(calls.stream().filter(call -> !isTruthful(call, rows[(int) call.id])))
        .as("calls whose stored rows belie their outcome")
        .isEmpty();
    return calls.stream().collect(groupingBy(Call::outcome, TreeMap::new, counting()));
  }

  private static boolean isTruthful(Call call, long stored) {
    return switch (call.outcome) {
      case ACKNOWLEDGED -> stored == call.rows;
      case FAILED -> stored == 0;
      case UNKNOWN, CANCELLED -> stored == 0 || stored == call.rows;
    };
  }

  private Flux<Call> writer(Random random) {
    return Mono.defer(() -> call(random))
        .doOnNext(calls::add)
        .delayUntil(call -> Mono.delay(Duration.ofMillis(call.outcome == Outcome.FAILED ? 25 : 0)))
        .repeat(() -> !stopping);
  }

  /** Mostly transfers; the rest are single inserts and batches, of entries that move nothing. */
  private Mono<Call> call(Random random) {
    long id = ids.getAndIncrement();
    int kind = random.nextInt(50);
    int rows = kind == 0 ? BATCH : 1;
    Entry blank = new Entry(null, id, 0, 0, 0);
    Mono<?> work;
    if (kind == 0) {
      work = ledger.insertAll(Flux.fromIterable(Collections.nCopies(rows, blank)));
    } else if (kind <= 10) {
      work = ledger.insert(blank);
    } else {
      work =
          transfer(
              new Entry(
                  null,
                  id,
                  random.nextInt(WALLETS),
                  random.nextInt(WALLETS),
                  1 + random.nextInt(100)));
    }
    Mono<Outcome> outcome =
        work.thenReturn(Outcome.ACKNOWLEDGED)
            .doOnNext(told -> acknowledged.incrementAndGet())
            .onErrorReturn(UnknownOutcomeException.class, Outcome.UNKNOWN)
            .onErrorReturn(SluiceException.class, Outcome.FAILED);
    if (random.nextInt(5) == 0) {
      Duration patience = Duration.ofNanos(random.nextInt(1_000_000 << random.nextInt(6)));
      outcome = outcome.timeout(patience, Mono.just(Outcome.CANCELLED));
    }
    return outcome.map(told -> new Call(id, rows, told));
  }

  /** Wallets are locked in the order of their keys, so that the run is not spent on deadlocks. */
  private Mono<Entry> transfer(Entry entry) {
    Mono<Long> debit = add(entry.payer, -entry.amount);
    Mono<Long> credit = add(entry.payee, entry.amount);
    Mono<Long> both = entry.payer < entry.payee ? debit.then(credit) : credit.then(debit);
    return db.inTransaction(RETRYING, both.then(ledger.insert(entry)));
  }

  private Mono<Long> add(long wallet, long amount) {
    return db.sql("update wallet set balance = balance + :amount where id = :id")
        .bind("amount", amount)
        .bind("id", wallet)
        .execute();
  }
}
