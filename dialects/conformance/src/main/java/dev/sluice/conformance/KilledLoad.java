package dev.sluice.conformance;

import static dev.sluice.query.Field.field;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.Database;
import dev.sluice.annotation.Machinery;
import dev.sluice.write.LoadOptions;
import dev.sluice.write.LoadProgress;
import java.io.IOException;
import java.time.Duration;
import java.util.Random;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** A program that loads rows under a checkpoint, for a test to kill and start again. */
@Machinery
public final class KilledLoad {
  private static final int ROWS = 150_000;
  private static final int KILLS = 3;

  /** With no key, so that nothing but the checkpoint keeps a row from being stored twice. */
  record Reading(int serial) {}

  private KilledLoad() {}

  /** Kills the load at seeded moments, lets it finish, and checks that each row is there once. */
  public static void assertResumesExactly(String url) throws IOException {
    Random random = new Random(9);
    for (int kill = 0; kill < KILLS; kill++) {
      try (ChildJvm jvm = new ChildJvm(KilledLoad.class, url)) {
        for (int commits = random.nextInt(1, 10); commits > 0; commits--) {
          assertThat(Long.parseLong(jvm.awaitLine("done "))).isLessThan(ROWS);
        }
        Mono.delay(Duration.ofNanos(random.nextInt(8_000_000))).block();
      }
    }
    try (Database db = Database.connect(url)) {
      LoadProgress last = load(db).blockLast();
      assertThat(last.committed()).as("rows left after the kills").isBetween(1L, ROWS - 1L);
      assertThat(
              db.store(Reading.class)
                  .query()
                  .orderBy(field(Reading::serial).asc())
                  .all()
                  .index()
                  .filter(row -> row.getT1() == row.getT2().serial())
                  .count()
                  .block())
          .isEqualTo(ROWS);
      assertThat(db.store(Reading.class).query().count().block()).isEqualTo(ROWS);
    }
  }

  /** Takes a URL, and prints the position after each commit. */
  public static void main(String[] args) {
    load(Database.connect(args[0]))
        .doOnNext(progress -> System.out.println("done " + progress.done()))
        .blockLast();
  }

  private static Flux<LoadProgress> load(Database db) {
    return db.schema()
        .create(Reading.class)
        .thenMany(
            db.store(Reading.class)
                .load(
                    Flux.range(0, ROWS).map(Reading::new),
                    LoadOptions.<Reading>insert().commitEvery(1000).checkpoint("readings")));
  }
}
