package dev.sluice.postgresql.cells;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;

/**
 * PostgreSQL's binary numeric: the number of digits, the weight of the first, a sign and the scale,
 * then the digits, in base 10,000 and aligned at the point. Each takes two bytes.
 */
final class Numerics {
  private static final int BASE = 10_000;
  private static final int NEGATIVE = 0x4000;
  private static final int NAN = 0xC000;
  private static final int INFINITY = 0xD000;
  private static final int MINUS_INFINITY = 0xF000;
  private static final int[] TENS = {1, 10, 100, 1000};

  private Numerics() {}

  static Object decode(byte[] bytes, int at) {
    int count = Short.toUnsignedInt(BinaryCells.int2(bytes, at));
    int weight = BinaryCells.int2(bytes, at + 2);
    int sign = Short.toUnsignedInt(BinaryCells.int2(bytes, at + 4));
    if (sign == NAN || sign == INFINITY || sign == MINUS_INFINITY) {
      return sign == NAN
          ? Double.NaN
          : sign == INFINITY ? Double.POSITIVE_INFINITY : Double.NEGATIVE_INFINITY;
    }
    BigDecimal digits =
        count <= 4
            ? BigDecimal.valueOf(small(bytes, at + 8, count))
            : new BigDecimal(large(bytes, at + 8, count));
    BigDecimal value =
        digits
            .scaleByPowerOfTen(4 * (weight + 1 - count))
            .setScale(BinaryCells.int2(bytes, at + 6), RoundingMode.DOWN);
    return sign == NEGATIVE ? value.negate() : value;
  }

  static void encode(BigDecimal number, Output out) {
    int scale = Math.max(0, number.scale());
    int padding = -number.scale() & 3;
    short[] digits = new short[(number.precision() + padding + 3) / 4];
    if (digits.length <= 4) {
      long rest = Math.abs(number.scaleByPowerOfTen(number.scale()).longValue()) * TENS[padding];
      for (int i = digits.length - 1; i >= 0; i--, rest /= BASE) {
        digits[i] = (short) (rest % BASE);
      }
    } else {
      String text = number.unscaledValue().abs() + "0".repeat(padding);
      for (int i = digits.length - 1, end = text.length(); i >= 0; i--, end -= 4) {
        digits[i] = (short) Integer.parseInt(text, Math.max(0, end - 4), end, 10);
      }
    }
    int weight = digits.length - 1 - (number.scale() + padding) / 4;
    out.int2(digits.length).int2(weight).int2(number.signum() < 0 ? NEGATIVE : 0).int2(scale);
    for (short digit : digits) {
      out.int2(digit);
    }
  }

  private static long small(byte[] bytes, int at, int count) {
    long value = 0;
    for (int i = 0; i < count; i++) {
      value = value * BASE + BinaryCells.int2(bytes, at + 2 * i);
    }
    return value;
  }

  private static BigInteger large(byte[] bytes, int at, int count) {
    if (count <= 4) {
      return BigInteger.valueOf(small(bytes, at, count));
    }
    int low = count / 2;
    return large(bytes, at, count - low)
        .multiply(BigInteger.valueOf(BASE).pow(low))
        .add(large(bytes, at + 2 * (count - low), low));
  }
}
