package dev.sluice.postgresql.cells;

import static java.util.Objects.requireNonNull;

import dev.sluice.dialect.Row;
import dev.sluice.error.MappingException;
import dev.sluice.mapping.SqlType;
import dev.sluice.postgresql.cells.CellRegistrar.Cell;
import io.netty.buffer.ByteBuf;
import io.r2dbc.spi.ColumnMetadata;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The current row of one result. It decodes cells itself, or asks the driver if it is not given
 * them.
 */
public final class PostgresRow implements Row {
  /** Wider cells get an array of their own, so that one of them does not stay in memory. */
  private static final int LARGEST_SCRATCH = 16 * 1024;

  private static final int PIN_EVERY = 8 * 1024;

  private final TextCells text = new TextCells();
  private byte[] scratch = new byte[64];
  private io.r2dbc.spi.@Nullable Row current;
  private @Nullable DriverCells throughDriver;
  private @Nullable ByteBuf pinned;
  private int sincePinned;

  /** Moves to a row. */
  public Row at(io.r2dbc.spi.Row row) {
    current = row;
    return this;
  }

  @Override
  public List<String> names() {
    return requireNonNull(current).getMetadata().getColumnMetadatas().stream()
        .map(ColumnMetadata::getName)
        .toList();
  }

  @Override
  public String typeName(int index) {
    return requireNonNull(current).getMetadata().getColumnMetadata(index).getNativeTypeMetadata()
            instanceof Integer oid
        ? Integer.toUnsignedString(oid)
        : "";
  }

  @Override
  public @Nullable Object get(int index, @Nullable SqlType wanted) {
    Cell cell = throughDriver != null ? null : cell(index);
    try {
      if (throughDriver != null) {
        return throughDriver.decode(requireNonNull(current), index, wanted);
      }
      return cell == null ? null : decode(cell, wanted);
    } catch (RuntimeException e) {
      throw unreadable(names().get(index), e);
    }
  }

  static MappingException unreadable(String column, RuntimeException e) {
    boolean explained =
        e.getClass() == IllegalArgumentException.class
            && String.valueOf(e.getMessage()).startsWith("is ");
    return new MappingException(
        "The value in column "
            + column
            + " "
            + (explained ? e.getMessage() : "is in a form that Sluice cannot read")
            + ". Select it as text instead.",
        e);
  }

  /** Ends the result. */
  public void release() {
    if (pinned != null) {
      pinned.release();
      pinned = null;
    }
  }

  /**
   * Netty compacts its receive buffer only if no row is waiting in it after a read, and enlarges it
   * in place if none is before the next. Under a slow subscriber it so grows with all that has
   * passed through. Holding on to a recent cell makes Netty start a new buffer instead.
   */
  private void pin(ByteBuf cell, int length) {
    sincePinned += length + Integer.BYTES;
    if (sincePinned >= PIN_EVERY) {
      sincePinned = 0;
      release();
      pinned = cell.retain();
    }
  }

  private @Nullable Cell cell(int index) {
    try {
      return requireNonNull(current).get(index, Cell.class);
    } catch (IllegalArgumentException notRegistered) {
      throughDriver = new DriverCells(requireNonNull(current));
      return null;
    }
  }

  private Object decode(Cell cell, @Nullable SqlType wanted) {
    int length = cell.bytes().readableBytes();
    pin(cell.bytes(), length);
    byte[] bytes = length <= scratch.length ? scratch : new byte[length];
    if (length <= LARGEST_SCRATCH) {
      scratch = bytes;
    }
    cell.bytes().getBytes(cell.bytes().readerIndex(), bytes, 0, length);
    return cell.binary()
        ? BinaryCells.decode(bytes, 0, length, cell.type(), wanted)
        : text.decode(bytes, length, cell.type(), wanted);
  }
}
