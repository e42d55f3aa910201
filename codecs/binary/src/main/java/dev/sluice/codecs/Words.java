package dev.sluice.codecs;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;

/** Reads and writes several bytes of an array at once. The first byte is the least significant. */
final class Words {
  /** Multiplied by a byte, gives a word with that byte in all eight places. */
  static final long EACH_BYTE = 0x0101010101010101L;

  static final long HIGH_BITS = EACH_BYTE << 7;

  private static final VarHandle INTS =
      MethodHandles.byteArrayViewVarHandle(int[].class, LITTLE_ENDIAN);
  private static final VarHandle LONGS =
      MethodHandles.byteArrayViewVarHandle(long[].class, LITTLE_ENDIAN);

  private Words() {}

  static long getLong(byte[] array, int index) {
    return (long) LONGS.get(array, index);
  }

  static void putLong(byte[] array, int index, long value) {
    LONGS.set(array, index, value);
  }

  static int getInt(byte[] array, int index) {
    return (int) INTS.get(array, index);
  }

  static void putInt(byte[] array, int index, int value) {
    INTS.set(array, index, value);
  }
}
