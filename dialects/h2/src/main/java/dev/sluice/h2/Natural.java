package dev.sluice.h2;

import dev.sluice.mapping.Kind;
import dev.sluice.mapping.SqlType;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.Locale;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Brings H2's names and values to the forms that every dialect gives. */
final class Natural {
  private Natural() {}

  /** H2 folds a bare name to upper case, where mappings spell it in lower. */
  static String name(String name) {
    return name.equals(name.toUpperCase(Locale.ROOT)) ? name.toLowerCase(Locale.ROOT) : name;
  }

  static @Nullable Object value(@Nullable Object value, @Nullable SqlType wanted) {
    if (value instanceof BigDecimal number && number.scale() < 0) {
      return number.setScale(0, RoundingMode.UNNECESSARY);
    } else if (value instanceof LocalDateTime local
        && wanted != null
        && wanted.kind() == Kind.INSTANT) {
      // Statements run in UTC, so H2 stored the instant in UTC when it dropped the offset.
      return local.toInstant(ZoneOffset.UTC);
    } else if (value instanceof Object[] elements) {
      return Stream.of(elements).map(element -> value(element, wanted)).toArray();
    }
    return value;
  }
}
