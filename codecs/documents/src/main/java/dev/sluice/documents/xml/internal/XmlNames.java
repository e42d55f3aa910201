package dev.sluice.documents.xml.internal;

import static java.util.stream.Collectors.joining;

import com.fasterxml.aalto.util.XmlChars;
import dev.sluice.error.MappingException;
import java.util.Locale;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.xml.namespace.QName;

/** What makes a name, and when a document's name is one of ours. */
public final class XmlNames {
  private static final Pattern VALID = Pattern.compile("[\\p{L}_][\\p{L}\\p{M}\\p{Nd}_.-]*");

  /** What a name may not hold, and in the group, the letters of which it may hold only some. */
  private static final Pattern NOT_PLAIN =
      Pattern.compile("^[^\\p{L}_]|[^\\p{L}\\p{M}\\p{Nd}_.-]|_(?=x\\p{XDigit}{4})|(\\P{ASCII})");

  private static final Pattern CODE = Pattern.compile("_x(\\p{XDigit}{4})_");

  private XmlNames() {}

  public static String valid(String name, String subject) {
    if (!VALID.matcher(name).matches()) {
      throw new MappingException(
          "%s is named '%s', which XML does not allow. Give it a name with no prefix or spaces."
              .formatted(subject, name));
    }
    return name;
  }

  /**
   * The element for a column. If XML does not allow its name, a character is written as its code,
   * as in {@code unit_x0020_price}.
   */
  public static String ofColumn(String column) {
    if (VALID.matcher(column).matches() && column.codePoints().allMatch(XmlNames::isReadable)) {
      return column;
    }
    return NOT_PLAIN.matcher(column).replaceAll(XmlNames::spelled);
  }

  private static String spelled(MatchResult found) {
    String letter = found.group();
    return found.group(1) != null && isReadable(letter.codePointAt(0))
        ? letter
        : letter.chars().mapToObj("_x%04X_"::formatted).collect(joining());
  }

  /** XML 1.0 does not count all of Unicode's letters as such; the micro sign is one. */
  private static boolean isReadable(int codePoint) {
    return codePoint < 128 || XmlChars.is10NameChar(codePoint);
  }

  /** The reverse of {@link #ofColumn}. */
  static String toColumn(String element) {
    if (!element.contains("_x")) {
      return element;
    }
    String column =
        CODE.matcher(element)
            .replaceAll(
                code ->
                    Matcher.quoteReplacement(
                        String.valueOf((char) Integer.parseInt(code.group(1), 16))));
    return ofColumn(column).equals(element) ? column : element;
  }

  /**
   * The same for {@code unitPrice}, {@code UnitPrice}, {@code unit_price} and {@code unit-price}.
   */
  static String loose(String name) {
    return name.replace("_", "").replace("-", "").toLowerCase(Locale.ROOT);
  }

  /** A name with no namespace of its own also fits that of the enclosing element. */
  static boolean inNamespace(QName ours, String namespace, String enclosing) {
    return namespace.equals(ours.getNamespaceURI()) || namespace.equals(namespace(ours, enclosing));
  }

  static String namespace(QName name, String enclosing) {
    return or(name.getNamespaceURI(), enclosing);
  }

  static String or(String given, String otherwise) {
    return given.isEmpty() ? otherwise : given;
  }
}
