package dev.sluice.documents.internal.csv;

import dev.sluice.documents.internal.TextOptions;
import dev.sluice.documents.internal.text.Decoding;
import dev.sluice.documents.internal.text.RecordCutter;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Cuts bytes into records and cells as they are pushed in. It looks at each byte once. */
final class CsvCutter extends RecordCutter {
  /** As a delimiter, it makes each record one cell. No byte equals it. */
  static final int NONE = 256;

  private static final int MAX_CELLS = 1 << 16;

  private enum State {
    CELL_START,
    PLAIN,
    QUOTED,
    AFTER_QUOTE,
    CLOSED
  }

  private int delimiter = NONE;
  private State state = State.CELL_START;
  private int lineEnds;
  private boolean complete;
  private boolean afterReturn;
  private @Nullable String fault;

  // Cells are kept as offsets from the record's start, and a quoted one includes its quotes.
  private int[] starts = new int[32];
  private int[] ends = new int[32];
  private int cells;
  private int cellStart;
  private int cellEnd;

  CsvCutter(TextOptions options) {
    super(options);
  }

  /** Sets the delimiter of the records that follow. */
  void delimiter(int newDelimiter) {
    delimiter = newDelimiter;
  }

  /** Makes {@link #next} read the current record again, with this delimiter from now on. */
  void rewind(int newDelimiter) {
    delimiter = newDelimiter;
    position = start;
    state = State.CELL_START;
    complete = false;
    fault = null;
    cells = 0;
    cellStart = 0;
    lineEnds = 0;
  }

  @Override
  public boolean next() {
    if (complete) {
      afterReturn = position > start && bytes[position - 1] == '\r';
      start = position;
      line += lineEnds + 1;
      rewind(delimiter);
    }
    if (afterReturn && position < end) {
      afterReturn = false;
      if (bytes[position] == '\n') {
        start = ++position;
      }
    }
    complete = scan() || (ended && position > start && finish());
    checkSize(complete, ", or look for an unclosed quote");
    return complete;
  }

  int cells() {
    return cells;
  }

  /** What the record's syntax lacks, if anything. */
  @Nullable String fault() {
    return fault;
  }

  boolean hasLineEnd() {
    return position - start > length;
  }

  Decoding.Letters letters() {
    return decoding.letters(bytes, start, start + length);
  }

  /** The bytes that {@link #from} and {@link #to} point into. */
  byte[] bytes() {
    return bytes;
  }

  int from(int cell) {
    return start + starts[cell];
  }

  int to(int cell) {
    return start + ends[cell];
  }

  boolean isQuoted(int cell) {
    return starts[cell] < ends[cell] && bytes[from(cell)] == '"';
  }

  /** Whether the cells from this one on hold only spaces and control characters. */
  boolean isBlankFrom(int first) {
    for (int cell = first; cell < cells; cell++) {
      for (int i = from(cell); i < to(cell); i++) {
        if ((bytes[i] & 0xFF) > ' ') {
          return false;
        }
      }
    }
    return true;
  }

  String text(int cell) {
    if (!isQuoted(cell)) {
      return decoding.text(bytes, from(cell), to(cell));
    }
    String text = decoding.text(bytes, from(cell) + 1, to(cell) - 1);
    return text.indexOf('"') < 0 ? text : text.replace("\"\"", "\"");
  }

  /** A cell with any quotes, read in a way that cannot fail. */
  String shown(int cell) {
    return decoding.shown(bytes, from(cell), to(cell));
  }

  private boolean scan() {
    for (; position < end; position++) {
      if (state == State.PLAIN) {
        skipPlain();
      } else if (state == State.QUOTED) {
        skipQuoted();
      }
      if (position == end) {
        break;
      }
      byte b = bytes[position];
      if (state == State.QUOTED) {
        state = State.AFTER_QUOTE;
        cellEnd = position + 1 - start;
      } else if (b == delimiter) {
        endCell();
      } else if (b == '\n' || b == '\r') {
        endCell();
        length = position++ - start;
        return true;
      } else {
        step(b);
      }
    }
    return false;
  }

  private void step(byte b) {
    if (state == State.CELL_START) {
      if (b == '"') {
        state = State.QUOTED;
        cellStart = position - start;
      } else if (b != ' ') {
        state = State.PLAIN;
      }
    } else if (b == '"' && state == State.AFTER_QUOTE) {
      state = State.QUOTED;
    } else if (b == ' ') {
      state = State.CLOSED;
    } else {
      fault = "a delimiter after the closing quote. A quote within quotes must be doubled";
      state = State.PLAIN;
    }
  }

  private void skipPlain() {
    int i = position;
    while (i < end && bytes[i] != delimiter && bytes[i] != '\n' && bytes[i] != '\r') {
      i++;
    }
    position = i;
  }

  private void skipQuoted() {
    int i = position;
    for (; i < end && bytes[i] != '"'; i++) {
      if (bytes[i] == '\r' || (bytes[i] == '\n' && bytes[i - 1] != '\r')) {
        lineEnds++;
      }
    }
    position = i;
  }

  private boolean finish() {
    if (state == State.QUOTED) {
      fault = "a closing quote before the end of the document";
    }
    endCell();
    length = position - start;
    return true;
  }

  private void endCell() {
    if (cells == MAX_CELLS) {
      fault = "at most " + MAX_CELLS + " cells";
      cells--;
    } else if (cells == starts.length) {
      starts = Arrays.copyOf(starts, 2 * cells);
      ends = Arrays.copyOf(ends, 2 * cells);
    }
    starts[cells] = cellStart;
    ends[cells++] =
        state == State.AFTER_QUOTE || state == State.CLOSED ? cellEnd : position - start;
    cellStart = position + 1 - start;
    state = State.CELL_START;
  }
}
