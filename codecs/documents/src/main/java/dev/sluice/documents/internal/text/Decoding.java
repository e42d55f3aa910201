package dev.sluice.documents.internal.text;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sluice.documents.internal.values.Expected;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CoderResult;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The encoding of one document. UTF-16 and given charsets are recoded to UTF-8 as they arrive.
 * Otherwise the first text beyond ASCII decides between UTF-8 and Windows-1252.
 */
public final class Decoding {
  private static final Charset WINDOWS = Charset.forName("windows-1252");
  private static final char REPLACEMENT = 0xFFFD;
  private static final byte NEVER_UTF_8 = (byte) 0xFF;

  /** An unassigned byte, a long run beyond ASCII as in other scripts, or misread UTF-8. */
  private static final Pattern NOT_WESTERN =
      Pattern.compile("\\uFFFD|[\\xA1-\\xFF]{4}|[\\xC2\\xC3][\\xA1-\\xBA]");

  private static final Pattern DECODED_TWICE =
      Pattern.compile("\\uFFFD|[\\xC2\\xC3\\xD0\\xD1][\\x80-\\xBF\\u0152-\\u2122]");

  /** How far the letters of some text can be trusted. */
  public enum Letters {
    CLEAR,
    /** They were taken for Windows-1252, or look like UTF-8 that was. */
    DOUBTFUL,
    UNREADABLE
  }

  private @Nullable Charset charset;
  private @Nullable CharsetDecoder decoder;
  private ByteBuffer held = ByteBuffer.allocate(0);
  private boolean started;

  Decoding(@Nullable Charset given) {
    charset = given;
  }

  /** The next bytes, in an encoding in which ASCII stands for itself. */
  ByteBuffer recode(ByteBuffer piece, boolean last) {
    ByteBuffer in =
        held.hasRemaining()
            ? ByteBuffer.allocate(held.remaining() + piece.remaining()).put(held).put(piece).flip()
            : piece;
    if (!started && (last || in.remaining() >= 4)) {
      detect(in);
      started = true;
    }
    if (started && decoder == null) {
      return in;
    }
    ByteBuffer out = decoder == null ? ByteBuffer.allocate(0) : toUtf8(decoder, in, last);
    held = ByteBuffer.allocate(in.remaining()).put(in).flip();
    return out;
  }

  /** Some of the recoded bytes as text. */
  public String text(byte[] bytes, int from, int to) {
    String text = new String(bytes, from, to - from, UTF_8);
    boolean valid = text.indexOf(REPLACEMENT) < 0 || isUtf8(bytes, from, to);
    if (valid && text.length() == to - from) {
      return text;
    }
    Charset found = valid ? UTF_8 : WINDOWS;
    if (charset == null) {
      charset = found;
    }
    if (!found.equals(charset)) {
      throw new Expected(
          "text in "
              + (decoder == null ? charset : decoder.charset())
              + ", like the rest of the document. Set charset if it has another encoding");
    }
    return valid ? text : windows(bytes, from, to);
  }

  /** As {@link #text}, for showing: it neither fails nor decides. */
  public String shown(byte[] bytes, int from, int to) {
    return new String(bytes, from, to - from, isUtf8(bytes, from, to) ? UTF_8 : WINDOWS);
  }

  public Letters letters(byte[] bytes, int from, int to) {
    String text = shown(bytes, from, to);
    if (isUtf8(bytes, from, to)) {
      return DECODED_TWICE.matcher(text).find() ? Letters.DOUBTFUL : Letters.CLEAR;
    }
    return UTF_8.equals(charset) || NOT_WESTERN.matcher(text).find()
        ? Letters.UNREADABLE
        : Letters.DOUBTFUL;
  }

  private static String windows(byte[] bytes, int from, int to) {
    String text = new String(bytes, from, to - from, WINDOWS);
    if (NOT_WESTERN.matcher(text).find()) {
      throw new Expected("text in UTF-8 or windows-1252. Set charset if it has another encoding");
    }
    return text;
  }

  private void detect(ByteBuffer in) {
    Charset source = charset;
    if (skip(in, 0xEF, 0xBB, 0xBF)) {
      source = UTF_8;
    } else if (skip(in, 0xFF, 0xFE, 0, 0)) {
      source = Charset.forName("UTF-32LE");
    } else if (skip(in, 0, 0, 0xFE, 0xFF)) {
      source = Charset.forName("UTF-32BE");
    } else if (skip(in, 0xFF, 0xFE)) {
      source = UTF_16LE;
    } else if (skip(in, 0xFE, 0xFF)) {
      source = UTF_16BE;
    } else if (source == null && in.remaining() >= 2) {
      source =
          in.get(in.position()) == 0 ? UTF_16BE : in.get(in.position() + 1) == 0 ? UTF_16LE : null;
    }
    if (source != null) {
      decoder = source.equals(UTF_8) ? null : source.newDecoder();
      charset = UTF_8;
    }
  }

  private static boolean skip(ByteBuffer in, int... mark) {
    for (int i = 0; i < mark.length; i++) {
      if (i >= in.remaining() || in.get(in.position() + i) != (byte) mark[i]) {
        return false;
      }
    }
    in.position(in.position() + mark.length);
    return true;
  }

  /** Malformed input stays malformed, so that the record that holds it takes the blame. */
  private static ByteBuffer toUtf8(CharsetDecoder decoder, ByteBuffer in, boolean last) {
    CharBuffer chars = CharBuffer.allocate((int) (in.remaining() * decoder.maxCharsPerByte()) + 2);
    ByteBuffer out = ByteBuffer.allocate(3 * chars.capacity());
    while (true) {
      CoderResult result = decoder.decode(in, chars.clear(), last);
      out.put(chars.flip().toString().getBytes(UTF_8));
      if (!result.isError()) {
        return out.flip();
      }
      in.position(in.position() + result.length());
      out.put(NEVER_UTF_8);
    }
  }

  private static boolean isUtf8(byte[] bytes, int from, int to) {
    return !UTF_8
        .newDecoder()
        .decode(ByteBuffer.wrap(bytes, from, to - from), CharBuffer.allocate(to - from), true)
        .isError();
  }
}
