package dev.sluice.documents.internal;

/**
 * How much of a document a reader holds before it refuses.
 *
 * @param recordSize the most bytes in one record
 * @param depth the most levels of nesting
 */
public record Limits(int recordSize, int depth) {
  /** Well above real use, and still within a 64 MB heap. */
  public static final Limits DEFAULT = new Limits(8 << 20, 200);

  public Limits {
    if (recordSize < 1 || depth < 1) {
      throw new IllegalArgumentException("A limit must be at least 1.");
    }
  }

  public Limits withRecordSize(int bytes) {
    return new Limits(bytes, depth);
  }

  public Limits withDepth(int levels) {
    return new Limits(recordSize, levels);
  }

  /** Completes "expected ..." for a record that is too large. */
  public String expectedSize() {
    return "a record of at most " + recordSize + " bytes. Raise maxRecordSize to read larger ones";
  }

  /** Completes "expected ..." for a record that is too deep. */
  public String expectedDepth() {
    return "at most " + depth + " levels of nesting. Raise maxDepth to read deeper ones";
  }
}
