package dev.sluice.mapping.internal.model;

import org.jspecify.annotations.Nullable;

/** How the objects of a model are built from stored values, and how their relations are reached. */
public interface Assembly {
  /** Builds from stored values, taking members that are not stored from {@code original}. */
  Object build(@Nullable Object[] row, @Nullable Object original);

  /** The layout of an object's own class. */
  Layout layoutOf(Object object);
}
