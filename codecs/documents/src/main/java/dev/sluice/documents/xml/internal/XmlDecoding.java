package dev.sluice.documents.xml.internal;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sluice.documents.DocumentException;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds the encoding of a document and gives its text as UTF-8, which is all that Aalto takes. */
final class XmlDecoding {
  private static final int LONGEST_DECLARATION = 1024;
  private static final Pattern DECLARED =
      Pattern.compile("\\s*<\\?xml\\s[^>]*?encoding\\s*=\\s*[\"']([A-Za-z][\\w.-]*)[\"']");

  private final Charset undeclared;
  private ByteBuffer held = ByteBuffer.allocate(0);
  private @Nullable CharsetDecoder decoder;
  private @Nullable String fault;

  XmlDecoding(Charset undeclared) {
    this.undeclared = undeclared;
  }

  /** The text so far, up to any {@link #fault}. The buffer is neither moved nor kept. */
  byte[] accept(ByteBuffer bytes, boolean last) {
    held =
        ByteBuffer.allocate(held.remaining() + bytes.remaining())
            .put(held)
            .put(bytes.duplicate())
            .flip();
    if (decoder == null) {
      String head =
          new String(held.array(), 0, Math.min(held.limit(), LONGEST_DECLARATION), ISO_8859_1);
      if (!last
          && head.length() < LONGEST_DECLARATION
          && (head.length() < 4 || !head.contains(">"))) {
        return new byte[0];
      }
      decoder = detect(head).newDecoder();
    }
    CharBuffer text = CharBuffer.allocate((int) (held.remaining() * decoder.maxCharsPerByte()) + 2);
    if (decoder.decode(held, text, last).isError()) {
      fault =
          "text in "
              + decoder.charset()
              + ". Name the real encoding in the XML declaration, or with charset(...) if it names none";
    }
    return text.flip().toString().getBytes(UTF_8);
  }

  /** What was expected in place of the bytes that follow the text given so far. */
  @Nullable String fault() {
    return fault;
  }

  /** The bytes outrank the declaration, which an editor leaves as it was when it saves anew. */
  private Charset detect(String head) {
    for (Charset unicode :
        List.of(
            Charset.forName("UTF-32LE"), Charset.forName("UTF-32BE"), UTF_16LE, UTF_16BE, UTF_8)) {
      String mark = spelled("\uFEFF", unicode);
      if (head.startsWith(mark)) {
        held.position(mark.length());
        return unicode;
      } else if (!unicode.equals(UTF_8)
          && Stream.of("<", " ", "\t", "\r", "\n")
              .anyMatch(first -> head.startsWith(spelled(first, unicode)))) {
        return unicode;
      }
    }
    Matcher declared = DECLARED.matcher(head);
    String name = declared.lookingAt() ? declared.group(1) : undeclared.name();
    if (!Charset.isSupported(name)) {
      throw new DocumentException(1, 1, null, "an encoding that Java knows, not " + name);
    }
    Charset named = Charset.forName(name);
    return named.name().startsWith("UTF-") ? UTF_8 : named;
  }

  private static String spelled(String text, Charset charset) {
    return new String(text.getBytes(charset), ISO_8859_1);
  }
}
