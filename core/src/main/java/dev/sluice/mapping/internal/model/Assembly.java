package dev.sluice.mapping.internal.model;

import dev.sluice.error.MappingException;
import dev.sluice.error.SluiceException;
import dev.sluice.mapping.Model;
import org.jspecify.annotations.Nullable;

/** How the objects of a model are built from stored values, and how their relations are reached. */
public interface Assembly {
  /** Builds from stored values, taking members that are not stored from {@code original}. */
  Object build(@Nullable Object[] row, @Nullable Object original);

  /** The layout of an object's own class. */
  Layout layoutOf(Object object);

  /** What was thrown while an object was built, as its caller is to hear of it. */
  static SluiceException refusal(Model<?> model, RuntimeException thrown) {
    return thrown instanceof SluiceException explained
        ? explained
        : new MappingException(
            "%s's constructor or a setter refused a row with %s; see the cause."
                .formatted(model, thrown.getClass().getSimpleName()),
            thrown);
  }
}
