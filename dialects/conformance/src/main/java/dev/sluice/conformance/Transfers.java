package dev.sluice.conformance;

import static dev.sluice.query.Field.field;
import static java.util.stream.Collectors.counting;
import static java.util.stream.Collectors.groupingBy;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.Database;
import dev.sluice.Store;
import dev.sluice.annotation.Machinery;
import dev.sluice.connection.TransactionOptions;
import dev.sluice.error.SluiceException;
import dev.sluice.error.UnknownOutcomeException;
import dev.sluice.mapping.Binary;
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
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.reactivestreams.Publisher;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/**
 * Concurrent callers that move money between wallets, stream rows and download content, with every
 * kind of subscriber. What each was told is kept, to be held against what the database stored.
 */
@Machinery
public final class Transfers {
  private static final int WRITERS = 8;
  private static final int WALLETS = 20;
  private static final int BATCH = 500;
  private static final int FACTS = 1500;
  private static final byte[] SCAN = new byte[17 * 64 * 1024];
  private static final TransactionOptions RETRYING =
      TransactionOptions.defaults().retry(3, Duration.ofMillis(2));

  /** Subscribing again after an unknown outcome may rightly store a row twice. */
  private static final List<Consumption> SUBSCRIBERS =
      Stream.of(Consumption.values()).filter(kind -> kind != Consumption.RETRYING).toList();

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

  record Scan(Long id, Binary content) {}

  private record Call(long id, long rows, Outcome outcome) {}

  private final Database db;
  private final Store<Entry, Long> ledger;
  private final Queue<Call> calls = new ConcurrentLinkedQueue<>();
  private final AtomicLong ids = new AtomicLong();
  private final AtomicLong wrongReads = new AtomicLong();
  private final AtomicLong acknowledged = new AtomicLong();
  private final CompletableFuture<Void> writers;
  private volatile boolean stopping;

  /** Makes the tables and starts the writers, whose choices follow from the seed. */
  public Transfers(Database db, long seed) {
    this.db = db;
    this.ledger = db.store(Entry.class, Long.class);
    Fixture.await(db.schema().create(Wallet.class, Entry.class, Item.class, Scan.class));
    Fixture.await(db.store(Item.class, Long.class).insertAll(Item.upTo(FACTS)));
    Fixture.await(db.store(Scan.class, Long.class).insert(new Scan(1L, Binary.of(SCAN))));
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
    ledger
        .query()
        .all()
        .doOnNext(
            entry -> {
              balances[(int) entry.payer] -= entry.amount;
              balances[(int) entry.payee] += entry.amount;
              rows[(int) entry.callId]++;
            })
        // A long run leaves millions of entries, so the limit is on progress.
        .buffer(10_000)
        .timeout(Fixture.PATIENCE)
        .blockLast();
    List<Wallet> wallets = Fixture.await(db.store(Wallet.class, Long.class).query().all());
    assertThat(wallets.stream().mapToLong(Wallet::balance).sum()).as("the total").isZero();
    assertThat(wallets)
        .hasSize(WALLETS)
        .allMatch(wallet -> wallet.balance == balances[wallet.id.intValue()], "as in the ledger");
    assertThat(calls.stream().filter(call -> !isTruthful(call, rows[(int) call.id])))
        .as("calls whose stored rows belie their outcome")
        .isEmpty();
    assertThat(wrongReads)
        .as("reads that completed with rows missing, repeated or changed")
        .hasValue(0);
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

  /** Transfers, reads, and single inserts and batches of entries that move nothing. */
  private Mono<Call> call(Random random) {
    long id = ids.getAndIncrement();
    int kind = random.nextInt(200);
    int rows = kind < 4 ? BATCH : kind < 130 ? 1 : 0;
    Flux<Entry> blanks = Flux.fromIterable(Collections.nCopies(rows, new Entry(null, id, 0, 0, 0)));
    Publisher<?> work;
    if (kind < 2) {
      work = ledger.insertAll(blanks);
    } else if (kind < 4) {
      work = ledger.insertAllReturning(blanks);
    } else if (kind < 70) {
      work = blanks.single().flatMap(ledger::insert);
    } else if (kind < 130) {
      work =
          transfer(
              new Entry(
                  null,
                  id,
                  random.nextInt(WALLETS),
                  random.nextInt(WALLETS),
                  1 + random.nextInt(100)));
    } else {
      work = read(kind - 130, random);
    }
    return outcome(work, random).map(told -> new Call(id, rows, told));
  }

  /** A read that completes must have given everything, once and in order. */
  private Flux<?> read(int kind, Random random) {
    Store<Item, Long> facts = db.store(Item.class, Long.class);
    if (kind == 0) {
      return whole(
          db.store(Scan.class, Long.class).find(1L).flatMapMany(scan -> scan.content().read()),
          SCAN.length,
          (before, slice) -> before + slice.remaining());
    } else if (kind > 10) {
      long id = 1L + random.nextInt(FACTS);
      return whole(
          facts.find(id).flux(), 1, (before, fact) -> fact.equals(Item.of(id)) ? before + 1 : -1);
    }
    Flux<Item> all = facts.query().orderBy(field(Item::id).asc()).all();
    return whole(
        kind < 4 ? db.streamInTransaction(all) : all,
        FACTS,
        (before, fact) -> fact.equals(Item.of(before + 1)) ? before + 1 : -1);
  }

  private <T> Flux<T> whole(Flux<T> values, long expected, BiFunction<Long, T, Long> count) {
    AtomicLong seen = new AtomicLong();
    return values
        .doOnNext(value -> seen.set(count.apply(seen.get(), value)))
        .doOnComplete(
            () -> {
              if (seen.get() != expected) {
                wrongReads.incrementAndGet();
              }
            });
  }

  /** What the call itself signalled to a subscriber of any kind. Half of them are fast ones. */
  private Mono<Outcome> outcome(Publisher<?> work, Random random) {
    AtomicReference<Outcome> told = new AtomicReference<>(Outcome.CANCELLED);
    Consumption subscriber =
        random.nextBoolean()
            ? Consumption.FAST
            : SUBSCRIBERS.get(random.nextInt(SUBSCRIBERS.size()));
    Flux<Object> heard =
        Flux.<Object>from(work)
            .doOnComplete(() -> told.set(Outcome.ACKNOWLEDGED))
            .doOnError(
                SluiceException.class,
                error ->
                    told.set(
                        error instanceof UnknownOutcomeException
                            ? Outcome.UNKNOWN
                            : Outcome.FAILED));
    return subscriber
        .of(heard, random, Failure.EXCEPTION, Mono.delay(Duration.ofMillis(2)))
        .onErrorComplete(
            error -> error instanceof SluiceException || error instanceof Consumption.GaveUp)
        .then(Mono.fromSupplier(told::get))
        .doOnNext(outcome -> acknowledged.addAndGet(outcome == Outcome.ACKNOWLEDGED ? 1 : 0))
        .timeout(Fixture.PATIENCE);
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
