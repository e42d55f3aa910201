package dev.sluice.query.internal;

import static java.util.Objects.requireNonNull;

import dev.sluice.query.Field;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Looks inside a {@link Field}, without that being part of its API. */
public final class FieldTerms {
  private static @Nullable Function<Field<?, ?>, Term> reader;

  private FieldTerms() {}

  /** Called as {@link Field} is initialised, which is before any field exists. */
  public static void readWith(Function<Field<?, ?>, Term> termOf) {
    reader = termOf;
  }

  static Term of(Field<?, ?> field) {
    return requireNonNull(reader).apply(field);
  }
}
