package dev.sluice.conformance;

import dev.sluice.conformance.GraphModel.Row;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.SplittableRandom;

/** The seeded choices of the generated graphs. */
final class GraphDice {
  private final SplittableRandom random;

  GraphDice(long seed) {
    random = new SplittableRandom(seed);
  }

  int below(int limit) {
    return random.nextInt(limit);
  }

  boolean oneIn(int times) {
    return below(times) == 0;
  }

  /** Null if there are none. */
  <T> T pick(List<T> choices) {
    return choices.isEmpty() ? null : choices.get(below(choices.size()));
  }

  <T> List<T> shuffled(Collection<T> all) {
    List<T> shuffled = new ArrayList<>(all);
    Collections.shuffle(shuffled, new Random(random.nextLong()));
    return shuffled;
  }

  /**
   * A stored row's key, or a label's code, in any spelling that the database takes for the same.
   */
  Object spell(Row row, Object key) {
    if (row.isNew() || !(key instanceof String text) || oneIn(2)) {
      return key;
    }
    return row.table == GraphTable.BIN ? "%-8s".formatted(text) : text.toUpperCase(Locale.ROOT);
  }
}
