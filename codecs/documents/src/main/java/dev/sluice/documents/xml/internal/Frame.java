package dev.sluice.documents.xml.internal;

import dev.sluice.documents.DocumentException;

/** An open element within a record. A fault in its content is a {@link DocumentException}. */
interface Frame {
  /** An element that is passed over, with all that it holds. */
  Frame SKIPPED = new Frame() {};

  default Frame child(Tag tag) {
    return SKIPPED;
  }

  default void text(String text) {}

  default void end() {}
}
