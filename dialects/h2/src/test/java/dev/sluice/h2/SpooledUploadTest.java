package dev.sluice.h2;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.Database;
import dev.sluice.conformance.ChildJvm;
import dev.sluice.mapping.Binary;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.stream.Stream;
import org.jspecify.annotations.NullUnmarked;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

@NullUnmarked
class SpooledUploadTest {
  record Scan(Long id, Binary content) {}

  @Test
  void aFileThatCannotBeDeletedIsLoggedAndTheCallKeepsItsOwnError(@TempDir Path folder)
      throws IOException {
    try (ChildJvm child = new ChildJvm(folder, Undeletable.class)) {
      assertThat(child.awaitLine("error: ")).isEqualTo("the source broke");
      assertThat(child.awaitLine("log: "))
          .contains("WARN", "A clean-up failed. Discarding an upload", folder.toString());
    }
  }

  /** Runs in a JVM of its own, whose temporary folder holds nothing but its upload. */
  static final class Undeletable {
    private static final int PIECE = 1 << 20;

    public static void main(String[] arguments) {
      ByteArrayOutputStream log = new ByteArrayOutputStream();
      System.setErr(new PrintStream(log, true, UTF_8));
      try (Database db = Database.connect("r2dbc:h2:mem:///scans")) {
        Flux<ByteBuffer> content =
            Flux.just(ByteBuffer.allocate(PIECE))
                .concatWith(
                    Mono.fromCallable(Undeletable::obstruct)
                        .repeatWhenEmpty(tries -> tries.delayElements(Duration.ofMillis(5)))
                        .then(Mono.error(new IllegalStateException("the source broke"))));
        db.schema()
            .create(Scan.class)
            .then(db.store(Scan.class, Long.class).insert(new Scan(1L, Binary.of(content))))
            .block();
      } catch (IllegalStateException e) {
        System.out.println("error: " + e.getMessage());
      }
      System.out.println("log: " + log.toString(UTF_8).replace('\n', ' '));
    }

    /** Once the first piece is written, puts a folder that is not empty in place of its file. */
    private static @Nullable Path obstruct() throws IOException {
      try (Stream<Path> files = Files.list(Path.of(System.getProperty("java.io.tmpdir")))) {
        Path spool = files.filter(file -> file.toFile().length() == PIECE).findAny().orElse(null);
        if (spool == null) {
          return null;
        }
        Files.delete(spool);
        return Files.createDirectories(spool.resolve("obstacle"));
      }
    }
  }
}
