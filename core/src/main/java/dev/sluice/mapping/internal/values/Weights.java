package dev.sluice.mapping.internal.values;

import dev.sluice.mapping.Binary;
import org.jspecify.annotations.Nullable;

/** What bounds chunks and pages in bytes. */
public final class Weights {
  private Weights() {}

  /** Roughly the bytes that a stored value takes in memory. */
  public static long of(@Nullable Object value) {
    if (value instanceof String text) {
      return 16L + text.length();
    } else if (value instanceof byte[] bytes) {
      return 16L + bytes.length;
    } else if (value instanceof Binary binary) {
      return 16L + Math.max(0, binary.length());
    } else if (value instanceof Object[] elements) {
      long weight = 16;
      for (Object element : elements) {
        weight += of(element);
      }
      return weight;
    }
    return 16;
  }
}
