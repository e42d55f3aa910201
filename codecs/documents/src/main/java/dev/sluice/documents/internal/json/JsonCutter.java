package dev.sluice.documents.internal.json;

import dev.sluice.documents.DocumentException;
import dev.sluice.documents.internal.TextOptions;
import dev.sluice.documents.internal.text.RecordCutter;

/**
 * Cuts a JSON document into records: its lines, or if it starts with an array, the elements of
 * that. It follows only strings and brackets, and leaves the rest of the syntax to a parser.
 */
final class JsonCutter extends RecordCutter {
  private enum State {
    /** In a line, with nothing but white space before it in the document. */
    START,
    LINE,
    AFTER_BRACKET,
    AFTER_COMMA,
    ELEMENT,
    AFTER_ELEMENT
  }

  private State state = State.START;
  private boolean complete;
  private boolean element;
  private boolean afterReturn;
  private long lineAhead = 1;

  /** The characters of its line that lie before {@link #position}; not counted in a line record. */
  private long columnAhead;

  private long indent;
  private int depth;
  private boolean inString;
  private boolean escaped;

  JsonCutter(TextOptions options) {
    super(options);
  }

  /** Blank lines are passed over. */
  @Override
  public boolean next() {
    if (complete) {
      complete = false;
      begin();
    }
    while (!complete && position < end) {
      switch (state) {
        case START -> first(bytes[position]);
        case LINE -> scanLine();
        case ELEMENT -> scanElement(bytes[position]);
        default -> between(bytes[position]);
      }
    }
    if (!complete && ended && state == State.LINE) {
      length = position - start;
      complete = !isBlank();
    }
    checkSize(complete, "");
    if (!complete && ended && state != State.LINE && state != State.START) {
      throw fault("the rest of the JSON array, but the document stops short");
    }
    return complete;
  }

  /** Whether the record is an element of an array, rather than a line. */
  boolean isElement() {
    return element;
  }

  /** The characters that precede the record in its first line. */
  long indent() {
    return indent;
  }

  String text() {
    return decoding.text(bytes, start, start + length);
  }

  private void first(byte next) {
    if (next == '[') {
      state = State.AFTER_BRACKET;
      pass(next);
      begin();
    } else if (!isSpace(next)) {
      state = State.LINE;
    } else {
      pass(next);
      if (columnAhead == 0) {
        begin();
      }
    }
  }

  private void scanLine() {
    int i = position;
    while (i < end && bytes[i] != '\n' && bytes[i] != '\r') {
      i++;
    }
    afterReturn &= i == position;
    position = i;
    if (i < end) {
      length = i - start;
      checkSize(true, "");
      complete = !isBlank();
      pass(bytes[i]);
      if (!complete) {
        begin();
      }
    }
  }

  private void between(byte next) {
    if (next == ']' && state != State.AFTER_COMMA) {
      state = State.LINE;
    } else if (next == ',' && state == State.AFTER_ELEMENT) {
      state = State.AFTER_COMMA;
    } else if (state == State.AFTER_ELEMENT && !isSpace(next)) {
      throw fault("a comma or the end of the JSON array");
    } else if (next == ',' || next == ']' || next == '}') {
      throw fault("an element of the JSON array");
    } else if (!isSpace(next)) {
      state = State.ELEMENT;
      begin();
      return;
    }
    pass(next);
    begin();
  }

  private void scanElement(byte next) {
    boolean closer = next == '}' || next == ']';
    if (inString) {
      inString = escaped || next != '"';
      escaped = !escaped && next == '\\';
    } else if (depth == 0 && (closer || next == ',')) {
      endElement();
      return;
    } else if (closer && --depth == 0) {
      pass(next);
      endElement();
      return;
    } else {
      inString = next == '"';
      depth += next == '{' || next == '[' ? 1 : 0;
    }
    pass(next);
  }

  private void endElement() {
    length = position - start;
    complete = true;
    state = State.AFTER_ELEMENT;
  }

  private void begin() {
    start = position;
    line = lineAhead;
    indent = columnAhead;
    element = state == State.ELEMENT;
  }

  private void pass(byte next) {
    position++;
    if (next == '\r' || next == '\n') {
      lineAhead += afterReturn && next == '\n' ? 0 : 1;
      columnAhead = 0;
    } else if ((next & 0xC0) != 0x80) {
      columnAhead++;
    }
    afterReturn = next == '\r';
  }

  private boolean isBlank() {
    for (int i = start; i < start + length; i++) {
      if (!isSpace(bytes[i])) {
        return false;
      }
    }
    return true;
  }

  private static boolean isSpace(byte next) {
    return (next & 0xFF) <= ' ';
  }

  private DocumentException fault(String expected) {
    return new DocumentException(lineAhead, columnAhead + 1, null, expected);
  }
}
