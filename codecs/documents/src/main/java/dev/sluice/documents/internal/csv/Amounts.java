package dev.sluice.documents.internal.csv;

import static java.util.Objects.requireNonNullElse;

import dev.sluice.documents.internal.values.Expected;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Takes the currency signs and the accountants' minus signs off the numbers of one document. */
public final class Amounts {
  private static final Pattern CURRENCY =
      Pattern.compile(
          "^(?<before>[-+\u2212(]?)\\h*(?<first>%1$s)\\h*|\\h*(?<last>%1$s)\\h*(?<after>[-)]?)$"
              .formatted("[A-Z]{1,2}\\$|\\p{Sc}|CHF|EUR|GBP|JPY|USD|kr|z\u0142"));
  private static final Pattern NEGATIVE =
      Pattern.compile("\\(\\h*([\\d.,][^()]*+)\\)|([\\d.,][^-\u2212]*+)[-\u2212]");

  /** No amount is longer, and searching a long run of spaces would be slow. */
  private static final int LONGEST = 200;

  private final boolean currencySigns;
  private final Map<Integer, String> currencies = new HashMap<>();

  Amounts(boolean currencySigns) {
    this.currencySigns = currencySigns;
  }

  /** The number in an amount that has a currency sign; any other text as it is. */
  public static String numberIn(String text) {
    return text.length() <= LONGEST && CURRENCY.matcher(text).find()
        ? new Amounts(true).plain(0, text)
        : text;
  }

  /** The number alone, with any minus sign in front; or it throws {@link Expected}. */
  String plain(int cell, String written) {
    if (written.length() > LONGEST || isBare(written)) {
      return written;
    }
    String text = withoutCurrency(cell, written);
    Matcher negative = NEGATIVE.matcher(text);
    return negative.matches()
        ? "-" + requireNonNullElse(negative.group(1), negative.group(2)).strip()
        : text;
  }

  private static boolean isBare(String text) {
    return Character.isDigit(text.charAt(text.length() - 1))
        && Character.isDigit(text.charAt(text.startsWith("-") ? 1 : 0));
  }

  private String withoutCurrency(int cell, String text) {
    Matcher found = CURRENCY.matcher(text);
    if (!found.find()) {
      return text;
    } else if (!currencySigns) {
      throw new Expected("a number. Set currencySigns to read one that has a currency sign");
    }
    boolean leads = found.group("first") != null;
    String sign = found.group(leads ? "first" : "last");
    if (!currencies.computeIfAbsent(cell, first -> sign).equals(sign)) {
      throw new Expected("the same currency sign as in earlier values of this column");
    }
    return leads
        ? found.group("before") + text.substring(found.end())
        : text.substring(0, found.start()) + found.group("after");
  }
}
