package dev.sluice.write.internal;

import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Cuts a chunk so that set-based statements give the result of its rows applied in order. A
 * statement touches a row at most once, so a run ends before a key that it has already seen.
 */
final class RepeatedKeyCutter {
  private RepeatedKeyCutter() {}

  static <T> List<List<PendingRow<T>>> of(List<PendingRow<T>> chunk) {
    List<List<PendingRow<T>>> runs = new ArrayList<>();
    Set<Object> seen = new HashSet<>();
    int start = 0;
    for (int i = 0; i < chunk.size(); i++) {
      PendingRow<T> row = chunk.get(i);
      if (!claim(row, seen)) {
        runs.add(chunk.subList(start, i));
        start = i;
        seen = new HashSet<>();
        claim(row, seen);
      }
    }
    runs.add(chunk.subList(start, chunk.size()));
    return runs;
  }

  /**
   * The rows of a run by shape. Generated keys come last, as those rows may refer to the others.
   */
  static <T> List<List<PendingRow<T>>> byShape(List<PendingRow<T>> run) {
    WriteShape first = run.get(0).shape();
    if (run.stream().allMatch(row -> row.shape().equals(first))) {
      return List.of(run);
    }
    return run.stream()
        .collect(Collectors.groupingBy(PendingRow::shape, LinkedHashMap::new, Collectors.toList()))
        .values()
        .stream()
        .sorted(Comparator.comparing(rows -> rows.get(0).shape().generatesKey))
        .toList();
  }

  private static boolean claim(PendingRow<?> row, Set<Object> seen) {
    WriteShape shape = row.shape();
    if (shape.matched.length == 0) {
      return true;
    }
    Object key = key(row, shape.matched);
    Object newKey = shape.newKey.length == 0 ? key : key(row, shape.newKey);
    return seen.add(key) && (newKey.equals(key) || seen.add(newKey));
  }

  private static Object key(PendingRow<?> row, int[] inputs) {
    return inputs.length == 1
        ? loosely(row.values()[inputs[0]])
        : Stream.of(row.pick(inputs)).map(RepeatedKeyCutter::loosely).toList();
  }

  /**
   * Equal for values that some column type might take as equal. A false match only costs a
   * statement.
   */
  static Object loosely(@Nullable Object value) {
    if (value instanceof String text) {
      return text.stripTrailing().toLowerCase(Locale.ROOT);
    } else if (value instanceof BigDecimal number) {
      return number.stripTrailingZeros();
    } else if (value instanceof byte[] bytes) {
      return ByteBuffer.wrap(bytes);
    }
    return value == null ? new Object() : value;
  }
}
