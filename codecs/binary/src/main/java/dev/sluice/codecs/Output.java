package dev.sluice.codecs;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.util.Arrays;

/** A growing array that is given away when taken, so that no result is ever overwritten. */
final class Output {
  private static final byte[] EMPTY = {};

  private byte[] array = EMPTY;
  private int size;

  int size() {
    return size;
  }

  /** Returns an array with room for {@code count} bytes from {@link #size()}. */
  byte[] reserve(long count) {
    long needed = size + count;
    if (needed > array.length) {
      if (needed > Integer.MAX_VALUE) {
        throw new IllegalArgumentException(
            "The result does not fit one array. Stream the input in smaller chunks.");
      }
      array = Arrays.copyOf(array, Math.max((int) needed, size + size / 2 + 16));
    }
    return array;
  }

  /** Keeps what was written to the reserved array, up to {@code end}. */
  void advanceTo(int end) {
    size = end;
  }

  void write(int value) {
    reserve(1)[size++] = (byte) value;
  }

  void write(byte[] bytes, int from, int length) {
    System.arraycopy(bytes, from, reserve(length), size, length);
    size += length;
  }

  void write(String text) {
    adopt(ByteBuffer.wrap(text.getBytes(UTF_8)));
  }

  /** Appends a newly made buffer, with no copy if it is the first content. */
  void adopt(ByteBuffer fresh) {
    int from = fresh.arrayOffset() + fresh.position();
    if (size == 0 && from == 0) {
      array = fresh.array();
      size = fresh.remaining();
    } else {
      write(fresh.array(), from, fresh.remaining());
    }
  }

  ByteBuffer take() {
    return clearing(ByteBuffer.wrap(array, 0, size));
  }

  byte[] takeBytes() {
    return clearing(size == array.length ? array : Arrays.copyOf(array, size));
  }

  String takeString() {
    return clearing(new String(array, 0, size, UTF_8));
  }

  private <T> T clearing(T content) {
    array = EMPTY;
    size = 0;
    return content;
  }
}
