package dev.sluice.postgresql.cells;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sluice.dialect.Row;
import dev.sluice.mapping.SqlType;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The current row of one result, read from the bytes as they were received. */
public final class WireRow implements Row {
  private final Columns columns;
  private final boolean binary;
  private final int[] starts;
  private byte[] bytes = new byte[0];
  private @Nullable TextCells text;

  /** With {@code binary}, those columns came in binary that are better so. */
  public WireRow(Columns columns, boolean binary) {
    this.columns = columns;
    this.binary = binary;
    this.starts = new int[columns.size()];
  }

  /** Moves to the row in that range, and throws unless its cells fill the range exactly. */
  public Row at(byte[] received, int from, int to) {
    int at = from + Short.BYTES;
    boolean whole =
        at <= to && Short.toUnsignedInt(BinaryCells.int2(received, from)) == starts.length;
    for (int i = 0; whole && i < starts.length; i++) {
      at += Integer.BYTES;
      int length = at <= to ? BinaryCells.int4(received, at - Integer.BYTES) : -2;
      whole = length >= -1 && length <= to - at;
      starts[i] = at;
      at += Math.max(0, length);
    }
    if (!whole || at != to) {
      throw new IllegalStateException("A row does not match its description");
    }
    bytes = received;
    return this;
  }

  @Override
  public List<String> names() {
    return columns.names;
  }

  @Override
  public @Nullable Object get(int index, @Nullable SqlType wanted) {
    int at = starts[index];
    int length = BinaryCells.int4(bytes, at - Integer.BYTES);
    int type = columns.types[index];
    try {
      if (length < 0) {
        return null;
      } else if (type == Oid.TEXT || type == Oid.VARCHAR) {
        return new String(bytes, at, length, UTF_8);
      } else if (binary && columns.betterInBinary[index]) {
        return BinaryCells.decode(bytes, at, length, type, wanted);
      }
      text = text == null ? new TextCells() : text;
      return text.decode(Arrays.copyOfRange(bytes, at, at + length), length, type, wanted);
    } catch (RuntimeException e) {
      throw PostgresRow.unreadable(columns.names.get(index), e);
    }
  }

  @Override
  public String typeName(int index) {
    return Integer.toUnsignedString(columns.types[index]);
  }
}
