package dev.sluice.postgresql.cells;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads an amount as {@code lc_monetary} has written it. */
final class Money {
  private static final Pattern NUMBER = Pattern.compile("\\d(?:.*\\d)?");

  private Money() {}

  static BigDecimal parse(String text) {
    Matcher number = NUMBER.matcher(text);
    String[] groups = number.find() ? number.group().split("\\D+", -1) : new String[0];
    int scale = groups.length < 2 ? 0 : groups[groups.length - 1].length();
    if (groups.length == 0 || scale == 3) {
      throw new IllegalArgumentException(
          "is money in a locale whose last three digits may be thousands or a fraction");
    }
    BigDecimal amount = new BigDecimal(new BigInteger(String.join("", groups)), scale);
    return text.contains("-") || text.contains("(") ? amount.negate() : amount;
  }
}
