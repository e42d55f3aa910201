package dev.sluice.postgresql.cells;

import dev.sluice.mapping.SqlType;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import java.util.Optional;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** A parameter in binary form, which the server reads several times faster than text. */
public final class Packed {
  final int type;
  final ByteBuf bytes;
  private final Object value;

  private Packed(int type, ByteBuf bytes, Object value) {
    this.type = type;
    this.bytes = bytes;
    this.value = value;
  }

  /** The driver would send these as hex, at twice the size. */
  public static Packed bytes(byte[] value) {
    return new Packed(Oid.BYTEA, Unpooled.wrappedBuffer(value), value);
  }

  /** Values for one column, or empty if they would need a conversion to suit it. */
  public static Optional<Packed> array(
      @Nullable Object[] elements, SqlType stored, ColumnForm column) {
    BiConsumer<Object, Output> encoder = Encoders.of(stored.kind(), column.name());
    if (encoder == null || stored.array() || column.arrayOid() == 0) {
      return Optional.empty();
    }
    Output out = new Output(20 + 12 * elements.length);
    Encoders.array(elements, column.oid(), encoder, out);
    return Optional.of(new Packed(column.arrayOid(), out.toBuffer(), elements));
  }

  /** The stored value, for a driver that does not have Sluice's codec. */
  public Object value() {
    return value;
  }
}
