package dev.sluice.postgresql.cells;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import java.util.Arrays;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** A growing array of big-endian values. On the heap, so a chunk that is never sent cannot leak. */
final class Output {
  private byte[] bytes;
  private int size;

  Output(int capacity) {
    bytes = new byte[capacity];
  }

  Output int1(int value) {
    int at = reserve(1);
    bytes[at] = (byte) value;
    return this;
  }

  Output int2(int value) {
    int at = reserve(2);
    BinaryCells.SHORT.set(bytes, at, (short) value);
    return this;
  }

  Output int4(int value) {
    int at = reserve(4);
    BinaryCells.INT.set(bytes, at, value);
    return this;
  }

  Output int8(long value) {
    int at = reserve(8);
    BinaryCells.LONG.set(bytes, at, value);
    return this;
  }

  Output bytes(byte[] value) {
    int at = reserve(value.length);
    System.arraycopy(value, 0, bytes, at, value.length);
    return this;
  }

  /** Writes a value after its length, or the length -1 for null. */
  void cell(@Nullable Object value, BiConsumer<Object, Output> encoder) {
    int start = int4(-1).size;
    if (value != null) {
      encoder.accept(value, this);
      BinaryCells.INT.set(bytes, start - 4, size - start);
    }
  }

  byte[] toArray() {
    return Arrays.copyOf(bytes, size);
  }

  ByteBuf toBuffer() {
    return Unpooled.wrappedBuffer(bytes, 0, size);
  }

  private int reserve(int count) {
    if (size + count > bytes.length) {
      bytes = Arrays.copyOf(bytes, Math.max(size + count + 64, bytes.length + bytes.length / 2));
    }
    size += count;
    return size - count;
  }
}
