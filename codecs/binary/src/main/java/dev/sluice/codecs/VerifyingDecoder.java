package dev.sluice.codecs;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayDeque;
import java.util.Queue;
import java.util.function.Function;

/**
 * Decodes a format whose blocks are lines. A parser picks the data out of a line, and the line must
 * then be what the format writes for that data, which checks offsets, checksums and layout at once.
 * The data ends with a short line, or before a line that has none.
 */
final class VerifyingDecoder extends LineDecoder {
  private final Format format;
  private final Function<String, byte[]> parser;
  private final Queue<String> expectedLines = new ArrayDeque<>();
  private final Output written = new Output();
  private long decoded;
  private boolean dataEnded;

  VerifyingDecoder(Format format, Function<String, byte[]> parser, boolean strict) {
    super(strict);
    this.format = format;
    this.parser = parser;
    expect(format.prefix());
  }

  @Override
  void acceptLine(String line, long offset, Output out) {
    String trimmed = trimEnd(line);
    if (!strict && trimmed.isEmpty()) {
      return;
    }
    if (expectedLines.isEmpty() && !dataEnded) {
      byte[] data = trimmed.isEmpty() ? new byte[0] : parse(trimmed, offset);
      if (data.length > 0) {
        acceptData(data, line, offset, out);
        return;
      }
      endData();
    }
    if (expectedLines.isEmpty()) {
      throw unexpected(offset, "a line of data or the end of the text", line.charAt(0));
    }
    verify(line, expectedLines.remove(), offset);
  }

  @Override
  void endLines(long length) {
    if (!dataEnded) {
      endData();
    }
    if (!expectedLines.isEmpty()) {
      throw truncated(length, "the line \"" + trimEnd(expectedLines.remove()) + "\"");
    }
  }

  private byte[] parse(String line, long offset) {
    try {
      return parser.apply(new String(line.getBytes(ISO_8859_1), UTF_8));
    } catch (IllegalArgumentException | IndexOutOfBoundsException refusal) {
      var malformed = new MalformedEncodingException(offset, "the line is unreadable: " + refusal);
      malformed.initCause(refusal);
      throw malformed;
    }
  }

  private void acceptData(byte[] data, String line, long offset, Output out) {
    if (data.length > format.blockSize()) {
      throw new MalformedEncodingException(
          offset, "the line holds more than " + format.blockSize() + " bytes");
    }
    format.encode(data, 0, data.length, decoded, written);
    verify(line, new String(written.takeBytes(), ISO_8859_1), offset);
    out.write(data, 0, data.length);
    decoded += data.length;
    if (data.length < format.blockSize()) {
      endData();
    }
  }

  private void endData() {
    dataEnded = true;
    expect(format.suffix(decoded));
  }

  private void expect(String text) {
    for (String line : new String(text.getBytes(UTF_8), ISO_8859_1).split("(?<=\n)", -1)) {
      if (!comparable(line).isEmpty()) {
        expectedLines.add(line);
      }
    }
  }

  private void verify(String line, String expectedLine, long offset) {
    String found = comparable(line);
    String expected = comparable(expectedLine);
    if (found.equals(expected)) {
      return;
    }
    int i = 0;
    while (i < found.length() && i < expected.length() && found.charAt(i) == expected.charAt(i)) {
      i++;
    }
    throw new MalformedEncodingException(
        offset + i, "expected " + describeAt(expected, i) + " but found " + describeAt(found, i));
  }

  private String comparable(String line) {
    return strict ? line : trimEnd(line);
  }

  private static String describeAt(String line, int index) {
    return index < line.length() ? describe(line.charAt(index)) : "the end of the line";
  }
}
