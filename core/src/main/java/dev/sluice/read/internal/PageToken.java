package dev.sluice.read.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sluice.error.InvalidInputException;
import dev.sluice.mapping.Kind;
import dev.sluice.mapping.Mappings;
import dev.sluice.mapping.SqlType;
import dev.sluice.sql.Operand;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;

/**
 * The position after a row, as URL-safe text. In Base64: a format byte; for each ordering value a
 * four-byte length (-1 for null) and its stored value as UTF-8 text; then the CRC-32 of the
 * ordering's description and all those bytes. In format 1 each value is of its property's kind.
 * Format 2 is for a column of another kind, and starts each text with its kind and a colon.
 */
record PageToken(List<Operand> steps, String ordering) {
  private static final byte PLAIN = 1;
  private static final byte WITH_KINDS = 2;

  /** The type that holds a cell without loss: its property's, unless its column has another. */
  static SqlType typeOf(Operand step, Object cell) {
    return step.type().kind().javaType().isInstance(cell)
        ? step.type()
        : Stream.of(Kind.values())
            .filter(kind -> kind.javaType().isInstance(cell))
            .findFirst()
            .map(SqlType::of)
            .orElse(step.type());
  }

  String write(List<@Nullable Object> position) {
    boolean plain = IntStream.range(0, position.size()).allMatch(i -> isPlain(i, position.get(i)));
    List<byte @Nullable []> texts = new ArrayList<>();
    int size = 1 + Integer.BYTES;
    for (int i = 0; i < position.size(); i++) {
      Object cell = position.get(i);
      byte[] text = null;
      if (cell != null) {
        Kind kind = typeOf(steps.get(i), cell).kind();
        text = ((plain ? "" : kind + ":") + kind.format(cell)).getBytes(UTF_8);
      }
      texts.add(text);
      size += Integer.BYTES + (text == null ? 0 : text.length);
    }
    ByteBuffer token = ByteBuffer.allocate(size).put(plain ? PLAIN : WITH_KINDS);
    for (byte[] text : texts) {
      token.putInt(text == null ? -1 : text.length).put(text == null ? new byte[0] : text);
    }
    byte[] bytes = new byte[size];
    token.putInt(checksum(token.slice(0, token.position()))).get(0, bytes);
    return Base64.getUrlEncoder().withoutPadding().encodeToString(bytes);
  }

  List<@Nullable Object> read(String text) {
    try {
      ByteBuffer token = ByteBuffer.wrap(Base64.getUrlDecoder().decode(text));
      int end = token.limit() - Integer.BYTES;
      byte format = token.get();
      if ((format != PLAIN && format != WITH_KINDS)
          || token.getInt(end) != checksum(token.slice(0, end))) {
        throw new IllegalArgumentException("Wrong format or checksum");
      }
      List<@Nullable Object> position = new ArrayList<>();
      for (Operand step : steps) {
        int length = token.getInt();
        if (length < 0) {
          position.add(null);
          continue;
        }
        String cell = UTF_8.decode(token.slice(token.position(), length)).toString();
        token.position(token.position() + length);
        position.add(format == PLAIN ? step.type().kind().parse(cell) : parseWithKind(step, cell));
      }
      return position;
    } catch (RuntimeException e) {
      throw new InvalidInputException(
          "The page token is damaged, or belongs to another table or ordering. Start again from the first page.",
          e);
    }
  }

  private boolean isPlain(int step, @Nullable Object cell) {
    return cell == null || typeOf(steps.get(step), cell).equals(steps.get(step).type());
  }

  private static Object parseWithKind(Operand step, String text) {
    int colon = text.indexOf(':');
    Object cell = Kind.valueOf(text.substring(0, colon)).parse(text.substring(colon + 1));
    // This refuses a kind that the property could not have been read from.
    Mappings.standard()
        .valueType(step.type().kind().javaType())
        .orElseThrow()
        .load(cell, step.subject().toString());
    return cell;
  }

  private int checksum(ByteBuffer content) {
    CRC32 crc = new CRC32();
    crc.update(ordering.getBytes(UTF_8));
    crc.update(content);
    return (int) crc.getValue();
  }
}
