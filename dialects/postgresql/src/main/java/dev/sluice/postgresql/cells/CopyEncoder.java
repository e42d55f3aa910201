package dev.sluice.postgresql.cells;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.sluice.mapping.Property;
import io.netty.buffer.ByteBuf;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** Encodes rows for binary COPY into columns of known types. */
public final class CopyEncoder {

  private static final byte[] SIGNATURE = "PGCOPY\n\377\r\n\0".getBytes(ISO_8859_1);

  private final List<BiConsumer<Object, Output>> columns;
  private volatile int bytesPerRow = 64;

  private CopyEncoder(List<BiConsumer<Object, Output>> columns) {
    this.columns = columns;
  }

  /** Empty if any property's column is missing, or has a type that would need a conversion. */
  public static Optional<CopyEncoder> of(
      List<Property> properties, Map<String, ColumnForm> targets) {
    List<BiConsumer<Object, Output>> columns = new ArrayList<>();
    for (Property property : properties) {
      ColumnForm target = targets.get(property.column().name());
      BiConsumer<Object, Output> element =
          target == null || !target.copyable() || target.array() != property.type().array()
              ? null
              : Encoders.of(property.type().kind(), target.name());
      if (target == null || element == null) {
        return Optional.empty();
      }
      columns.add(
          target.array()
              ? (value, out) -> Encoders.array((Object[]) value, target.oid(), element, out)
              : element);
    }
    return Optional.of(new CopyEncoder(columns));
  }

  /** A whole COPY stream. */
  public ByteBuf encode(List<@Nullable Object[]> rows) {
    Output out =
        new Output((int) Math.min(1 << 22, 64 + (long) rows.size() * bytesPerRow))
            .bytes(SIGNATURE)
            .int8(0);
    for (@Nullable Object[] row : rows) {
      out.int2(row.length);
      for (int i = 0; i < row.length; i++) {
        out.cell(row[i], columns.get(i));
      }
    }
    ByteBuf stream = out.int2(-1).toBuffer();
    bytesPerRow = stream.readableBytes() / rows.size() * 9 / 8 + 1;
    return stream;
  }
}
