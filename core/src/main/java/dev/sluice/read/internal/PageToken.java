package dev.sluice.read.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sluice.error.InvalidInputException;
import dev.sluice.mapping.Property;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;

/**
 * The position after a row, as URL-safe text. In Base64: a format byte, 1; for each ordering
 * property a four-byte length (-1 for null) and its stored value as UTF-8 text; then the CRC-32 of
 * the ordering's description and all those bytes.
 */
record PageToken(List<Property> properties, String ordering) {
  private static final byte FORMAT = 1;

  String write(Object row) {
    List<byte @Nullable []> texts = new ArrayList<>();
    int size = 1 + Integer.BYTES;
    for (Property property : properties) {
      Object stored = property.storedIn(row);
      byte[] text = stored == null ? null : property.type().kind().format(stored).getBytes(UTF_8);
      texts.add(text);
      size += Integer.BYTES + (text == null ? 0 : text.length);
    }
    ByteBuffer token = ByteBuffer.allocate(size).put(FORMAT);
    for (byte[] text : texts) {
      token.putInt(text == null ? -1 : text.length).put(text == null ? new byte[0] : text);
    }
    byte[] bytes = new byte[size];
    token.putInt(checksum(token.slice(0, token.position()))).get(0, bytes);
    return Base64.getUrlEncoder().withoutPadding().encodeToString(bytes);
  }

  /** The values of the properties, in their own types. */
  @Nullable Object[] read(String text) {
    try {
      ByteBuffer token = ByteBuffer.wrap(Base64.getUrlDecoder().decode(text));
      int end = token.limit() - Integer.BYTES;
      if (token.get() != FORMAT || token.getInt(end) != checksum(token.slice(0, end))) {
        throw new IllegalArgumentException("Wrong format or checksum");
      }
      @Nullable Object[] values = new Object[properties.size()];
      for (int i = 0; i < values.length; i++) {
        int length = token.getInt();
        if (length >= 0) {
          String stored = UTF_8.decode(token.slice(token.position(), length)).toString();
          token.position(token.position() + length);
          values[i] = properties.get(i).load(properties.get(i).type().kind().parse(stored));
        }
      }
      return values;
    } catch (RuntimeException e) {
      throw new InvalidInputException(
          "The page token is damaged, or belongs to another table or ordering. Start again from the first page.",
          e);
    }
  }

  private int checksum(ByteBuffer content) {
    CRC32 crc = new CRC32();
    crc.update(ordering.getBytes(UTF_8));
    crc.update(content);
    return (int) crc.getValue();
  }
}
