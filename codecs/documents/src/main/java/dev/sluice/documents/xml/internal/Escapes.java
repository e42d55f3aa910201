package dev.sluice.documents.xml.internal;

import java.util.HexFormat;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Carries the characters that XML 1.0 has no way to write, as spreadsheet files do: U+0001 is
 * {@code _x0001_}. Only those codes and that of the underscore are undone, so other text reads as
 * it stands.
 */
final class Escapes {
  private static final Pattern CODE =
      Pattern.compile("_x(000[0-8BCEF]|001[0-9A-F]|D[89A-F][0-9A-F]{2}|FFF[EF]|005F)(_?)");

  private Escapes() {}

  static String escape(String text) {
    if (!text.contains("_x") && text.codePoints().allMatch(Escapes::isLegal)) {
      return text;
    }
    StringBuilder escaped = new StringBuilder();
    Matcher code = CODE.matcher(text);
    for (int i = 0; i < text.length(); i += Character.charCount(text.codePointAt(i))) {
      int c = text.codePointAt(i);
      if (!isLegal(c) || (c == '_' && code.region(i, text.length()).lookingAt())) {
        escaped
            .append("_x")
            .append(HexFormat.of().withUpperCase().toHexDigits((char) c))
            .append('_');
      } else {
        escaped.appendCodePoint(c);
      }
    }
    return escaped.toString();
  }

  static String unescape(String text) {
    return text.contains("_x") ? CODE.matcher(text).replaceAll(Escapes::character) : text;
  }

  private static String character(MatchResult code) {
    return code.group(2).isEmpty()
        ? code.group()
        : Character.toString(HexFormat.fromHexDigits(code.group(1)));
  }

  private static boolean isLegal(int c) {
    return c < ' '
        ? c == '\t' || c == '\n' || c == '\r'
        : c < 0xD800 || (c > 0xDFFF && c < 0xFFFE) || c > 0xFFFF;
  }
}
