package dev.sluice.postgresql.cells;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;

/** The columns of a result, as the server describes them. */
public final class Columns {
  /**
   * After a column's name: its table and number; then after its type: size, modifier and format.
   */
  private static final int BEFORE_TYPE = 6;

  private static final int AFTER_TYPE = 8;

  final List<String> names;
  final int[] types;
  final boolean[] betterInBinary;

  private Columns(List<String> names, int[] types) {
    this.names = names;
    this.types = types;
    this.betterInBinary = new boolean[types.length];
    for (int i = 0; i < types.length; i++) {
      int element = Oid.elementOf(types[i], null);
      // The text of an array of intervals follows a style that only the server knows.
      betterInBinary[i] =
          element != Oid.INTERVAL && BinaryCells.isExact(element == 0 ? types[i] : element);
    }
  }

  /** From the body of a row description, which lies in an array. */
  public static Columns describedBy(ByteBuffer body) {
    int[] types = new int[Short.toUnsignedInt(body.getShort())];
    List<String> names = new ArrayList<>();
    for (int i = 0; i < types.length; i++) {
      int start = body.position();
      while (body.get() != 0) {
        // The name ends in a NUL.
      }
      names.add(UTF_8.decode(body.slice(start, body.position() - start - 1)).toString());
      types[i] = body.position(body.position() + BEFORE_TYPE).getInt();
      body.position(body.position() + AFTER_TYPE);
    }
    return new Columns(List.copyOf(names), types);
  }

  public int size() {
    return types.length;
  }

  /** Any other type is asked for as text, which is how Sluice then gives it. */
  public boolean isBetterInBinary(int index) {
    return betterInBinary[index];
  }
}
