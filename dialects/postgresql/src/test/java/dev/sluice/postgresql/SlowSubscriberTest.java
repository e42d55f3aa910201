package dev.sluice.postgresql;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.Database;
import dev.sluice.Store;
import dev.sluice.conformance.ChildJvm;
import dev.sluice.conformance.Fixture;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.NullUnmarked;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

@NullUnmarked
class SlowSubscriberTest extends Fixture {
  SlowSubscriberTest() {
    super(new PostgresBackend(""));
  }

  /** Reads some 130 MB of small rows, and then 150 rows of 1 MB, with pauses. */
  public static final class Reader {
    record Line(Long id, String body) {}

    private Reader() {}

    public static void main(String[] args) {
      try (Database db = Database.connect(args[0])) {
        Store<Line, Long> lines = db.store(Line.class, Long.class);
        for (int[] shape : new int[][] {{1_200_000, 90, 400}, {150, 1_000_000, 1}}) {
          Flux<Line> rows = Flux.range(0, shape[0]).map(i -> new Line(null, "x".repeat(shape[1])));
          db.schema()
              .drop(Line.class)
              .then(db.schema().create(Line.class))
              .then(lines.insertAll(rows))
              .block();
          Flux<Integer> read =
              lines
                  .query()
                  .all()
                  .buffer(shape[2])
                  .concatMap(some -> Mono.delay(Duration.ofMillis(1)).thenReturn(some.size()), 0);
          System.out.println("read " + read.reduce(Integer::sum).block());
        }
      }
    }
  }

  @Test
  @Tag("long")
  void aSlowSubscriberReadsNarrowAndWideRowsInASmallJvm() throws IOException {
    try (ChildJvm jvm = new ChildJvm(Reader.class, url)) {
      assertThat(List.of(jvm.awaitLine("read "), jvm.awaitLine("read ")))
          .containsExactly("1200000", "150");
    }
  }
}
