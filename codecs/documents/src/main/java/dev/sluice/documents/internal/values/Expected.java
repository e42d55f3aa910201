package dev.sluice.documents.internal.values;

import static java.util.Objects.requireNonNull;

import dev.sluice.documents.DocumentException;
import dev.sluice.mapping.Kind;
import org.jspecify.annotations.Nullable;

/** Text that is not what it should be. Whoever knows the line adds that. */
public final class Expected extends RuntimeException {
  private static final long serialVersionUID = 1L;

  /** {@code what} completes "expected ...". */
  public Expected(String what) {
    super(what, null, false, false);
  }

  public Expected(Kind kind) {
    this(PlainText.expected(kind));
  }

  public DocumentException at(long line, long column, @Nullable String field) {
    return new DocumentException(line, column, field, requireNonNull(getMessage()));
  }
}
