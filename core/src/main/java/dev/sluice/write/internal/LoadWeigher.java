package dev.sluice.write.internal;

import dev.sluice.dialect.Upload;
import dev.sluice.mapping.Binary;
import dev.sluice.mapping.Model;
import dev.sluice.mapping.Property;
import dev.sluice.mapping.internal.values.Weights;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Weighs what a load holds before it is written. A stream may hold all of its content and does not
 * tell its length, so it is taken to be as long as the longest content of the commit before.
 */
final class LoadWeigher {
  private static final long LEAST = 4 << 10;
  private static final long MOST = 1 << 20;

  private final Model<?> model;
  private final boolean hasBinary;
  private volatile long unknownLength = MOST / 4;

  LoadWeigher(Model<?> model, boolean hasBinary) {
    this.model = model;
    this.hasBinary = hasBinary;
  }

  long of(PendingRow<?> row) {
    long weight = row.weight();
    for (int i = 0; hasBinary && i < row.values().length; i++) {
      weight += guess(row.values()[i]);
    }
    return weight;
  }

  /** An object that could not be turned into a row. */
  long ofRefused(Object object) {
    long weight = 0;
    for (Property property : model.properties()) {
      Object value = property.valueIn(object);
      weight += Weights.of(value) + guess(value);
    }
    return weight;
  }

  /** Learns from rows whose content has been read. */
  void learn(List<? extends PendingRow<?>> written) {
    long longest = 0;
    for (int row = 0; hasBinary && row < written.size(); row++) {
      for (Object value : written.get(row).values()) {
        longest = Math.max(longest, value instanceof Upload ? MOST : Weights.of(value));
      }
    }
    if (longest > 0) {
      unknownLength = Math.max(LEAST, longest);
    }
  }

  private long guess(@Nullable Object value) {
    return value instanceof Binary binary && binary.length() < 0 ? unknownLength : 0;
  }
}
