package dev.sluice.documents.internal.values;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Brings a date that starts with its year, in any punctuation, to the form of ISO 8601. */
final class YearFirst {
  private static final Pattern START = Pattern.compile("\\d{4}|(?i)-?infinity");

  /** The letters are the Chinese, Japanese and Korean words for year, month and day. */
  private static final Pattern PUNCTUATED =
      Pattern.compile(
          "(\\d{4})(?:\\h?[-/.,:_\\\\\\u2010-\\u2015\\u5E74\\uB144]\\h?|\\h)(\\d\\d?)"
              + "(?:\\h?[-/.,:_\\\\\\u2010-\\u2015\\u6708\\uC6D4]\\h?|\\h)(\\d\\d?)(?:\\h?[\\u65E5\\uC77C]|\\.)?(?!\\d)");

  private static final Pattern COMPACT =
      Pattern.compile("(\\d{4})(\\d\\d)(\\d\\d)(?:[t_ ]?(\\d\\d)(\\d\\d)(\\d\\d))?(?!\\d)");

  /** What XML Schema lets follow a date. */
  private static final Pattern OFFSET = Pattern.compile("z|[+-](?:0\\d|1[0-4]):[0-5]\\d");

  private YearFirst() {}

  static boolean isStartOf(String text) {
    return START.matcher(text).lookingAt();
  }

  /** Any other text, which is in lower case, stays as it is. A {@code date} loses its offset. */
  static String withHyphens(String text, boolean date) {
    Matcher parts = PUNCTUATED.matcher(text);
    if (!parts.lookingAt() && !parts.usePattern(COMPACT).lookingAt()) {
      return text;
    }
    String day = parts.group(1) + "-" + parts.group(2) + "-" + parts.group(3);
    String rest = text.substring(parts.end());
    if (parts.groupCount() > 3 && parts.group(4) != null) {
      return day + "t" + parts.group(4) + ":" + parts.group(5) + ":" + parts.group(6) + rest;
    }
    return date && OFFSET.matcher(rest).matches() ? day : day + rest;
  }
}
