package dev.sluice.conformance;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.sluice.Database;
import io.r2dbc.pool.ConnectionPool;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/**
 * Holds trees, merges and units of work against a model, over generated edits. The properties
 * {@code sluice.graphs.seed} and {@code sluice.graphs.count} choose other runs; the count is that
 * of both tests together, and a long run needs JUnit's time limit lifted.
 */
abstract class GraphTests extends Fixture {
  private static final long SEED = Long.getLong("sluice.graphs.seed", 1);
  private static final int COUNT = Integer.getInteger("sluice.graphs.count", 400);

  GraphTests(Backend backend) {
    super(backend);
  }

  @Test
  @Tag("long")
  void editsAgreeWithTheModelWhereDeletesCascade() {
    run(true);
  }

  @Test
  @Tag("long")
  void editsAgreeWithTheModelWhereNothingCascades() {
    run(false);
  }

  private void run(boolean cascading) {
    // With no listener, as a long run has too many statements to keep.
    ConnectionPool pool = pool(1);
    db = Database.of(pool);
    Database inSmallBatches = Database.builder().chunkRows(2).of(pool);
    Optional<String> caseBlind = backend.caseBlindText(db);
    assumeTrue(caseBlind.isPresent(), "The backend names no case-blind text type.");
    GraphDatabase tables = new GraphDatabase(db, caseBlind.get(), cascading);
    // A story's seed is its number, so that a failing one can be run by itself.
    List<AssertionError> failures = new ArrayList<>();
    for (int story = 0; story * 2 * GraphStory.LENGTH < COUNT && failures.size() < 5; story++) {
      try {
        new GraphStory(tables, db, inSmallBatches, cascading ? SEED + story : SEED - story).run();
      } catch (AssertionError e) {
        failures.add(e);
      }
    }
    assertThat(failures).isEmpty();
  }
}
