package dev.sluice.read.internal;

import dev.sluice.error.MappingException;
import dev.sluice.error.TooManyRowsException;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A stream cannot carry null, so a null column travels as a mark until its caller is known. */
final class NullMark {
  private static final Object NULL = new Object();

  private NullMark() {}

  static Object mark(@Nullable Object value) {
    return value == null ? NULL : value;
  }

  static <R> R refuse(Object value, Class<R> type) {
    if (NULL.equals(value)) {
      throw new MappingException(
          "The column was NULL in a row, which a Flux of "
              + type.getSimpleName()
              + " cannot carry. Leave nulls out with a condition, or read into a record.");
    }
    return type.cast(value);
  }

  /** The only row of at most two, where null is empty. */
  static <R> @Nullable R one(List<Object> found, Class<R> type, Supplier<String> operation) {
    if (found.size() > 1) {
      throw new TooManyRowsException(
          operation.get()
              + " found more than one row. Narrow the condition, or use first() or all().");
    }
    return found.isEmpty() || NULL.equals(found.get(0)) ? null : type.cast(found.get(0));
  }
}
