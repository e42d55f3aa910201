package dev.sluice.documents.xml.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.aalto.AsyncByteArrayFeeder;
import com.fasterxml.aalto.AsyncXMLStreamReader;
import com.fasterxml.aalto.stax.InputFactoryImpl;
import dev.sluice.documents.internal.Limits;
import java.util.Arrays;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.jspecify.annotations.Nullable;

/**
 * The events of a document, from Aalto's non-blocking parser. It is fed up to one {@code >} at a
 * time, so that what it sees depends on the text alone and never on how the bytes were cut, and so
 * that the place of each tag is known in characters.
 */
final class Tokens {
  /** No event until more bytes arrive, or none at all once they have ended. */
  static final int NONE = AsyncXMLStreamReader.EVENT_INCOMPLETE;

  private static final String ENTITY_FREE =
      "no entity but the five that XML defines. DTDs are not read, so write the character or its number";

  private final AsyncXMLStreamReader<AsyncByteArrayFeeder> parser =
      new InputFactoryImpl().createAsyncForByteArray();
  private final Prolog prolog = new Prolog();
  private final Limits limits;
  private byte[] input = new byte[0];
  private int position;
  private boolean last;
  private byte[] piece = new byte[256];
  private int length;
  private boolean begun;
  private boolean afterReturn;
  private long line = 1;
  private long column;
  private long offset;
  private Place tag = new Place(1, 1);
  private long tagOffset;
  private Place held = tag;
  private long heldOffset;

  /** The bytes from the held tag on, if they are kept at all. */
  private byte @Nullable [] kept;

  Tokens(Limits limits, boolean keepsText) {
    this.limits = limits;
    this.kept = keepsText ? new byte[256] : null;
  }

  /** Takes more UTF-8, once {@link #next} has given {@link #NONE}. */
  void accept(byte[] text, boolean isLast) {
    input = text;
    position = 0;
    last = isLast;
  }

  int next() {
    try {
      int event = parser.next();
      while (event == NONE && cut()) {
        parser.getInputFeeder().feedInput(piece, 0, length);
        length = 0;
        event = parser.next();
      }
      if (event == XMLStreamConstants.ENTITY_REFERENCE) {
        throw tag.fault(null, ENTITY_FREE);
      } else if (event == XMLStreamConstants.DTD) {
        throw tag.fault(null, "no DOCTYPE after the root element");
      }
      return event;
    } catch (XMLStreamException e) {
      String reason = String.valueOf(e.getMessage()).lines().findFirst().orElse("").strip();
      throw tag.fault(
          null, reason.contains("ENTITY_REFERENCE") ? ENTITY_FREE : "well-formed XML: " + reason);
    }
  }

  /** The details of the last event. */
  XMLStreamReader event() {
    return parser;
  }

  /** Where the last tag starts. */
  Place tag() {
    return tag;
  }

  /** Where the next character would be. */
  Place end() {
    return new Place(line, column + 1);
  }

  /** Nothing before the last tag is held any more, so it no longer counts towards the limit. */
  void release() {
    if (kept != null) {
      System.arraycopy(kept, (int) (tagOffset - heldOffset), kept, 0, (int) (offset - tagOffset));
    }
    held = tag;
    heldOffset = tagOffset;
  }

  /** All that is held, if text is kept. */
  String heldText() {
    return kept == null ? "" : new String(kept, 0, (int) (offset - heldOffset), UTF_8);
  }

  /** Moves input to the piece, with every line end as LF, and tells whether the piece is whole. */
  private boolean cut() {
    while (position < input.length) {
      byte next = input[position++];
      boolean secondOfPair = afterReturn && next == '\n';
      afterReturn = next == '\r';
      if (!secondOfPair) {
        append(afterReturn ? (byte) '\n' : next);
      }
      if (next == '>' && begun) {
        return true;
      }
    }
    return last && length > 0;
  }

  private void append(byte next) {
    if (next == '\n') {
      line++;
      column = 0;
    } else if ((next & 0xC0) != 0x80) {
      column++;
    }
    if (next == '<') {
      tag = new Place(line, column);
      tagOffset = offset;
    }
    if (++offset - heldOffset > limits.recordSize()) {
      throw held.fault(null, limits.expectedSize());
    }
    if (kept != null) {
      int at = (int) (offset - heldOffset - 1);
      kept =
          at < kept.length
              ? kept
              : Arrays.copyOf(kept, (int) Math.min(2L * at, limits.recordSize()));
      kept[at] = next;
    }
    if (!begun) {
      if (prolog.takes(next)) {
        return;
      } else if (prolog.tookTagStart()) {
        piece[length++] = '<';
      }
      begun = true;
    }
    if (length == piece.length) {
      piece = Arrays.copyOf(piece, (int) Math.min(2L * length, limits.recordSize()));
    }
    piece[length++] = next;
  }
}
