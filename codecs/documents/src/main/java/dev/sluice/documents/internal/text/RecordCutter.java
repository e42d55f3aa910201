package dev.sluice.documents.internal.text;

import dev.sluice.documents.DocumentException;
import dev.sluice.documents.internal.Limits;
import dev.sluice.documents.internal.TextOptions;
import java.nio.ByteBuffer;

/** Holds the bytes of the current record, and those after it, for a subclass to cut. */
public abstract class RecordCutter {
  protected final Decoding decoding;
  private final Limits limits;

  protected byte[] bytes = new byte[1024];

  /** Where the current record starts. What lies before it may be dropped. */
  protected int start;

  /** The length of the current record without what ends it, once it is complete. */
  protected int length;

  /** The next byte to look at. */
  protected int position;

  protected int end;

  /** Whether no more bytes will come. */
  protected boolean ended;

  protected long line = 1;

  protected RecordCutter(TextOptions options) {
    this.decoding = new Decoding(options.charset);
    this.limits = options.limits;
  }

  public final void feed(ByteBuffer piece, boolean last) {
    ByteBuffer in = decoding.recode(piece, last);
    int count = in.remaining();
    if (end + count > bytes.length) {
      int kept = end - start;
      byte[] target = kept + count > bytes.length ? new byte[kept + kept / 2 + 2 * count] : bytes;
      System.arraycopy(bytes, start, target, 0, kept);
      bytes = target;
      position -= start;
      end = kept;
      start = 0;
    }
    in.get(bytes, end, count);
    end += count;
    ended = last;
  }

  /** Moves to the next record, if all of it has arrived. */
  public abstract boolean next();

  /** The line on which the record starts. */
  public final long line() {
    return line;
  }

  /** The record as it stands in the document. */
  public final String raw() {
    return decoding.shown(bytes, start, start + length);
  }

  /** Refuses a record that is too large, or has already grown so. */
  protected final void checkSize(boolean complete, String advice) {
    if ((complete ? length : position - start) > limits.recordSize()) {
      throw new DocumentException(line, 0, null, limits.expectedSize() + advice);
    }
  }
}
