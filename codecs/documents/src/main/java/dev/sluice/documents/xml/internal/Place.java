package dev.sluice.documents.xml.internal;

import static dev.sluice.query.Field.field;

import dev.sluice.documents.DocumentException;
import org.jspecify.annotations.Nullable;

/** A line, and a column in characters, both counted from 1. */
record Place(long line, long column) {
  DocumentException fault(@Nullable Object field, String expected) {
    return fault(field, expected, null);
  }

  DocumentException fault(@Nullable Object field, String expected, @Nullable Throwable cause) {
    return new DocumentException(
        line, column, field == null ? null : field.toString(), expected, cause);
  }
}
