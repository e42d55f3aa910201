package dev.sluice.benchmarks.memory;

import dev.sluice.Database;
import dev.sluice.Store;
import dev.sluice.benchmarks.harness.Checksum;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.function.IntFunction;
import reactor.core.publisher.Flux;

/**
 * A program that streams rows in, out, and out to a slow subscriber, and prints the seconds of
 * each.
 */
public final class Passage {
  private static final int MEGABYTE = 1_000_000;

  record Small(
      Long id, String name, String email, int quantity, BigDecimal price, Instant created) {}

  record LongText(Long id, String content) {}

  @SuppressWarnings("ArrayRecordComponent") // A plain array is what is being measured.
  record LongBytes(Long id, byte[] content) {}

  /** A kind of row, what identifies its contents, and how often a slow subscriber pauses. */
  private record Kind<T>(
      Class<T> type,
      IntFunction<T> invent,
      Function<T, Object> contents,
      int rowsPerPause,
      Duration pause) {}

  private Passage() {}

  /** Takes a URL, the kind of row (small, text or bytes), and how many. */
  public static void main(String[] args) {
    Kind<?> kind =
        switch (args[1]) {
          case "small" ->
              new Kind<>(Small.class, Passage::small, row -> row, 400, Duration.ofMillis(1));
          case "text" ->
              new Kind<>(LongText.class, Passage::text, row -> row, 1, Duration.ofMillis(30));
          case "bytes" ->
              new Kind<>(
                  LongBytes.class,
                  key -> new LongBytes((long) key, noise(key, MEGABYTE)),
                  row -> List.of(row.id(), Arrays.hashCode(row.content())),
                  1,
                  Duration.ofMillis(30));
          default -> throw new IllegalArgumentException("No such kind of row: " + args[1]);
        };
    int rows = Integer.parseInt(args[2]);
    try (Database db = Database.connect(args[0])) {
      // Without a warm-up, compilation would flatter the larger of two runs.
      pass(db, kind, Math.min(rows / 5 + 1, 200_000), "warm-up ");
      pass(db, kind, rows, "");
    }
    System.out.println("done");
  }

  private static <T> void pass(Database db, Kind<T> kind, int rows, String prefix) {
    String drop = "drop table if exists " + kind.type().getSimpleName().replace("Long", "long_");
    db.sql(drop).execute().then(db.schema().create(kind.type())).block();
    Store<T, Long> store = db.store(kind.type(), Long.class);
    Checksum sent = new Checksum();
    Checksum fast = new Checksum();
    Checksum slow = new Checksum();
    Flux<T> source =
        Flux.range(1, rows)
            .map(kind.invent()::apply)
            .doOnNext(row -> sent.add(kind.contents().apply(row)));
    time(prefix + "in", () -> store.insertAll(source).block());
    time(
        prefix + "out",
        () -> {
          store.query().all().map(kind.contents()).doOnNext(fast::add).blockLast();
          fast.require(sent);
        });
    time(
        prefix + "slow",
        () -> {
          readSlowly(store.query().all(), kind, rows, slow);
          slow.require(sent);
        });
    db.sql(drop).execute().block();
  }

  /** Stalls at the first row, so that an unbounded buffer would fill, and then keeps pausing. */
  private static <T> void readSlowly(Flux<T> objects, Kind<T> kind, int rows, Checksum read) {
    long stall = Math.min(3_000_000_000L, kind.pause().toNanos() * rows / kind.rowsPerPause());
    long seen = 0;
    for (T row : objects.toIterable(kind.rowsPerPause())) {
      read.add(kind.contents().apply(row));
      if (seen % kind.rowsPerPause() == 0) {
        sleep(seen == 0 ? stall : kind.pause().toNanos());
      }
      seen++;
    }
  }

  private static void sleep(long nanos) {
    try {
      TimeUnit.NANOSECONDS.sleep(nanos);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IllegalStateException(e);
    }
  }

  private static void time(String step, Runnable work) {
    long start = System.nanoTime();
    work.run();
    System.out.println(step + ": " + (System.nanoTime() - start) / 1e9);
  }

  private static Small small(int key) {
    // Keys of one length keep the rows of a long run as wide as those of a short one.
    int label = 100_000_000 + key;
    return new Small(
        (long) key,
        "Customer " + label,
        "user" + label + "@example.org",
        key % 1_000,
        BigDecimal.valueOf(key % 100_000 * 10L + 1, 2),
        Instant.ofEpochSecond(1_600_000_000L + key));
  }

  private static LongText text(int key) {
    return new LongText(
        (long) key, Base64.getEncoder().encodeToString(noise(key, MEGABYTE / 4 * 3)));
  }

  private static byte[] noise(int seed, int length) {
    byte[] bytes = new byte[length];
    new SplittableRandom(seed).nextBytes(bytes);
    return bytes;
  }
}
