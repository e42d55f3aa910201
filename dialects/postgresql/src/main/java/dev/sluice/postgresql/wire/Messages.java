package dev.sluice.postgresql.wire;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.sluice.postgresql.cells.BoundValues;
import dev.sluice.postgresql.cells.Columns;
import io.netty.buffer.ByteBuf;
import org.jspecify.annotations.Nullable;

/** Writes the messages of one request into a buffer. */
final class Messages {

  private final ByteBuf out;
  private int lengthAt;

  Messages(ByteBuf out) {
    this.out = out;
  }

  Messages query(String sql) {
    return begin('Q').text(sql).end();
  }

  Messages parse(String statement, String sql, int[] types) {
    begin('P').text(statement).text(sql);
    out.writeShort(types.length);
    for (int type : types) {
      out.writeInt(type);
    }
    return end();
  }

  /** Without known {@code columns}, every one comes as text. */
  Messages bind(String portal, String statement, BoundValues values, @Nullable Columns columns) {
    begin('B').text(portal).text(statement);
    values.writeTo(out);
    int count = columns == null ? 0 : columns.size();
    out.writeShort(count);
    for (int i = 0; i < count; i++) {
      out.writeShort(requireNonNull(columns).isBetterInBinary(i) ? 1 : 0);
    }
    return end();
  }

  Messages describeStatement(String statement) {
    return about('D', 'S', statement);
  }

  Messages describePortal(String portal) {
    return about('D', 'P', portal);
  }

  Messages closeStatement(String statement) {
    return about('C', 'S', statement);
  }

  Messages closePortal(String portal) {
    return about('C', 'P', portal);
  }

  /** With 0 rows, all of them. */
  Messages execute(String portal, int rows) {
    begin('E').text(portal);
    out.writeInt(rows);
    return end();
  }

  Messages sync() {
    return begin('S').end();
  }

  Messages copyData(ByteBuf piece) {
    out.ensureWritable(MessageReader.HEADER + piece.readableBytes());
    begin('d');
    out.writeBytes(piece);
    return end();
  }

  Messages copyDone() {
    return begin('c').end();
  }

  Messages refuseCopy() {
    return begin('f').text("a statement has no data to copy").end();
  }

  private Messages about(char type, char kind, String name) {
    begin(type);
    out.writeByte(kind);
    return text(name).end();
  }

  private Messages begin(char type) {
    lengthAt = out.writeByte(type).writerIndex();
    out.writeInt(0);
    return this;
  }

  private Messages text(String text) {
    if (!text.isEmpty()) {
      out.writeBytes(text.getBytes(UTF_8));
    }
    out.writeByte(0);
    return this;
  }

  private Messages end() {
    out.setInt(lengthAt, out.writerIndex() - lengthAt);
    return this;
  }
}
