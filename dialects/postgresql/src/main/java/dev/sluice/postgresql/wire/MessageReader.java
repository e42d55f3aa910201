package dev.sluice.postgresql.wire;

import io.netty.buffer.ByteBuf;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/**
 * Cuts received bytes into messages: a type, a length that counts itself, and a body. The bytes are
 * copied to the heap once, so no buffer is held, and rows are read where they lie.
 */
final class MessageReader {
  static final int HEADER = 5;

  private static final int USUAL_SIZE = 16 << 10;
  private static final int LARGEST_KEPT = 1 << 18;
  private static final VarHandle INT =
      MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.BIG_ENDIAN);

  private final int maxLength;
  private byte[] bytes = new byte[USUAL_SIZE];
  private int start;
  private int end;

  MessageReader(int maxLength) {
    this.maxLength = Math.min(maxLength, Integer.MAX_VALUE - LARGEST_KEPT);
  }

  /**
   * Takes all that is readable. Room grows with what has arrived, not with what a header claims.
   */
  void append(ByteBuf received) {
    int count = received.readableBytes();
    if (count > bytes.length - end) {
      long needed = (long) waiting() + count;
      long whole =
          waiting() < HEADER ? 0 : Integer.toUnsignedLong((int) INT.get(bytes, start + 1)) + count;
      byte[] room =
          needed <= bytes.length
              ? bytes
              : new byte
                  [Math.toIntExact(
                      Math.max(needed, Math.min(2 * needed, Math.max(whole, LARGEST_KEPT))))];
      System.arraycopy(bytes, start, room, 0, waiting());
      end = waiting();
      start = 0;
      bytes = room;
    }
    received.readBytes(bytes, end, count);
    end += count;
  }

  /** Whether a whole message is at hand; it throws if no message can have that length. */
  boolean hasMessage() {
    if (waiting() < HEADER) {
      return false;
    }
    int length = (int) INT.get(bytes, start + 1);
    if (length < Integer.BYTES || length >= maxLength) {
      throw new IllegalStateException(
          "A message has a length that is impossible, or over maxMessageSize");
    }
    return length < waiting();
  }

  byte type() {
    return bytes[start];
  }

  /** The array in which the message lies, until the next {@link #append} or {@link #skip}. */
  byte[] bytes() {
    return bytes;
  }

  int start() {
    return start;
  }

  /** Of the whole message, with its type. */
  int length() {
    return 1 + (int) INT.get(bytes, start + 1);
  }

  /** The body, for messages that are too rare to be read in place. */
  ByteBuffer body() {
    return ByteBuffer.wrap(bytes, start + HEADER, length() - HEADER);
  }

  void skip() {
    start += length();
    if (start == end) {
      start = 0;
      end = 0;
      bytes = bytes.length > LARGEST_KEPT ? new byte[USUAL_SIZE] : bytes;
    }
  }

  /** How many bytes have arrived and not been skipped. */
  int waiting() {
    return end - start;
  }
}
