package dev.sluice.conformance;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.Database;
import dev.sluice.Store;
import dev.sluice.annotation.Machinery;
import dev.sluice.mapping.Binary;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Random;
import java.util.zip.CRC32;
import java.util.zip.Checksum;
import reactor.core.publisher.Flux;

/** A program that sends one large {@link Binary} into a database and reads it back. */
@Machinery
public final class LargeValue {
  private static final int PIECE = 50_000;

  record Large(Long id, Binary content) {}

  private LargeValue() {}

  /**
   * Checks that 320 MB, random and then compressible, pass through a JVM of 64 MB unchanged, and so
   * do many rows with 100 MB of content between them.
   */
  public static void assertPassesThroughASmallJvm(String url) throws IOException {
    try (ChildJvm jvm = new ChildJvm(LargeValue.class, url, "320")) {
      assertThat(jvm.awaitLine("random 320 MB: ")).startsWith("equal");
      assertThat(jvm.awaitLine("compressible 320 MB: ")).startsWith("equal");
    }

    try (ChildJvm jvm = new ChildJvm(HeavyRows.class, url)) {
      for (String way : List.of("arrays", "keyless", "unwritten", "deleted")) {
        assertThat(jvm.awaitLine(way + ": ")).isEqualTo("1000");
      }
      assertThat(jvm.awaitLine("streams: ")).isEqualTo("800");
      assertThat(jvm.awaitLine("rejected: ")).isEqualTo("1000");
      assertThat(jvm.awaitLine("large: ")).isEqualTo("24");
    }
  }

  /** Takes a URL and sizes in MB, and prints for each whether it came back equal, and how fast. */
  public static void main(String[] args) {
    try (Database db = Database.connect(args[0])) {
      db.schema().create(Large.class).block();
      for (String size : List.of(args).subList(1, args.length)) {
        roundTrip(db.store(Large.class, Long.class), Integer.parseInt(size), false);
        roundTrip(db.store(Large.class, Long.class), Integer.parseInt(size), true);
      }
    }
  }

  /** The pieces of a value, for one subscriber. Each is added to the checksum as it is made. */
  public static Flux<byte[]> content(int megabytes, boolean compressible, Checksum sent) {
    Random random = new Random(megabytes);
    return Flux.range(0, megabytes * (1_000_000 / PIECE))
        .map(
            i -> {
              byte[] piece =
                  compressible
                      ? "%09d\n".formatted(i).repeat(PIECE / 10).getBytes(US_ASCII)
                      : new byte[PIECE];
              if (!compressible) {
                random.nextBytes(piece);
              }
              sent.update(piece);
              return piece;
            });
  }

  private static void roundTrip(Store<Large, Long> store, int megabytes, boolean compressible) {
    Checksum sent = new CRC32();
    Checksum received = new CRC32();
    Flux<ByteBuffer> content = content(megabytes, compressible, sent).map(ByteBuffer::wrap);
    long start = System.nanoTime();
    Large stored = store.insert(new Large(null, Binary.of(content))).block();
    long middle = System.nanoTime();
    stored.content().read().doOnNext(received::update).blockLast();
    boolean equal =
        sent.getValue() == received.getValue()
            && stored.content().length() == megabytes * 1_000_000L;
    System.out.printf(
        "%s %d MB: %s, in %.2f s, out %.2f s%n",
        compressible ? "compressible" : "random",
        megabytes,
        equal ? "equal" : "DIFFERENT",
        (middle - start) / 1e9,
        (System.nanoTime() - middle) / 1e9);
    store.delete(stored).block();
  }
}
