package dev.sluice.documents;

import dev.sluice.error.InvalidInputException;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A document is not what its mapping expects. The message says where, and quotes no value. */
public final class DocumentException extends InvalidInputException {
  private static final long serialVersionUID = 1L;

  /** The line. */
  private final long line;

  /** The column, or 0. */
  private final long column;

  /** The field, if one is at fault. */
  private final @Nullable String field;

  /** What should have been there. */
  private final String expected;

  /** An error with no underlying cause. {@code expected} completes "expected ...". */
  public DocumentException(long line, long column, @Nullable String field, String expected) {
    this(line, column, field, expected, null);
  }

  /** An error that explains {@code cause}. {@code expected} completes "expected ...". */
  public DocumentException(
      long line, long column, @Nullable String field, String expected, @Nullable Throwable cause) {
    super(describe(line, column, field, expected), cause);
    this.line = line;
    this.column = column;
    this.field = field;
    this.expected = expected;
  }

  /** The line, counted from 1; 0 if the fault is in the file around the text, such as its gzip. */
  public long line() {
    return line;
  }

  /** The cell of a CSV record, or else the place in the line, counted from 1; 0 if unknown. */
  public long column() {
    return column;
  }

  /** The field at fault; empty if the fault is in the record or the document as a whole. */
  public Optional<String> field() {
    return Optional.ofNullable(field);
  }

  /** What should have been there, and any option that would accept what was. */
  public String expected() {
    return expected;
  }

  private static String describe(long line, long column, @Nullable String field, String expected) {
    String place =
        "Line "
            + line
            + (column > 0 ? ", column " + column : "")
            + (field == null ? "" : ", field " + field);
    return (line == 0 && field == null ? "Expected " : place + ": expected ")
        + expected
        + (expected.endsWith(".") ? "" : ".");
  }
}
