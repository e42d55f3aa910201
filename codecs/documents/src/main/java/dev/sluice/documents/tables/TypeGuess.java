package dev.sluice.documents.tables;

import dev.sluice.documents.internal.csv.Amounts;
import dev.sluice.mapping.Kind;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonParser;
import tools.jackson.core.ObjectReadContext;
import tools.jackson.core.json.JsonFactory;

/** The kinds that all values of one field look like so far. A value in doubt looks like text. */
final class TypeGuess {
  private static final JsonFactory JSON = new JsonFactory();
  private static final String DAY =
      "(?:\\d{4}[-/.]\\d\\d?[-/.]\\d\\d?|\\d\\d?[-/.]\\d\\d?[-/.]\\d{2,4}"
          + "|\\d\\d?[- ][a-z]{3,9}[- ]\\d{2,4}|[a-z]{3,9} \\d\\d?, \\d{4})";
  private static final String FRACTION = "(?:\\.\\d{1,6}0*)?";
  private static final String CLOCK = "[t ]\\d\\d?:\\d\\d(?::\\d\\d" + FRACTION + ")?(?: ?[ap]m)?";
  private static final Pattern WHOLE = Pattern.compile("0|-?[1-9]\\d{0,18}");

  /** A leading zero or a plus sign makes a code, and so does 12E3; 10.0.0.100 is an address. */
  private static final Pattern NUMBER =
      Pattern.compile(
          "-?(?:0|[1-9]\\d*)(?:[.,]\\d+(?:[eE][-+]?\\d{1,3})?|[eE][-+]\\d{1,3})?"
              + "|-?[1-9]\\d{0,2}(?:(?:,\\d{3}){1,9}(?:\\.\\d+)?|(?:\\.\\d{3}){1,9},\\d+)");

  /** The narrowest comes first. */
  private static final List<Map.Entry<Kind, Predicate<String>>> SHAPES =
      List.of(
          shape(Kind.BOOLEAN, "true|false"),
          Map.entry(Kind.INTEGER, text -> isWhole(text, Integer.SIZE)),
          Map.entry(Kind.BIGINT, text -> isWhole(text, Long.SIZE)),
          Map.entry(Kind.DECIMAL, TypeGuess::isDecimal),
          shape(Kind.DATE, DAY),
          shape(Kind.DATE_TIME, DAY + "(?:" + CLOCK + ")?"),
          shape(Kind.INSTANT, DAY + CLOCK + " ?(?:z|utc|[-+]\\d\\d(?::?\\d\\d)?)"),
          shape(Kind.TIME, "\\d\\d:\\d\\d:\\d\\d" + FRACTION),
          shape(Kind.UUID, "\\p{XDigit}{8}(?:-\\p{XDigit}{4}){3}-\\p{XDigit}{12}"),
          Map.entry(Kind.JSON, TypeGuess::isStructure));

  private final List<Map.Entry<Kind, Predicate<String>>> fitting = new ArrayList<>(SHAPES);
  private boolean any;

  void see(@Nullable Object value) {
    if (!fitting.isEmpty() && value instanceof String written && !written.isBlank()) {
      String text = written.strip();
      any = true;
      fitting.removeIf(shape -> !shape.getValue().test(text));
      if (written.contains("\\u0000")) {
        fitting.clear();
      }
    }
  }

  Kind kind() {
    return any && !fitting.isEmpty() ? fitting.get(0).getKey() : Kind.TEXT;
  }

  /** Settles on text. */
  void giveUp() {
    fitting.clear();
  }

  private static Map.Entry<Kind, Predicate<String>> shape(Kind kind, String pattern) {
    return Map.entry(kind, Pattern.compile(pattern, Pattern.CASE_INSENSITIVE).asMatchPredicate());
  }

  private static boolean isWhole(String text, int bits) {
    return WHOLE.matcher(text).matches()
        && (text.length() < 10 || new BigInteger(text).bitLength() < bits);
  }

  /** The reader refuses a currency sign unless it was told to take one. */
  private static boolean isDecimal(String text) {
    return NUMBER.matcher(text).matches() || NUMBER.matcher(Amounts.numberIn(text)).matches();
  }

  private static boolean isStructure(String text) {
    if (!text.startsWith("{") && !text.startsWith("[")) {
      return false;
    }
    try (JsonParser parser = JSON.createParser(ObjectReadContext.empty(), text)) {
      parser.nextToken();
      return parser.skipChildren().nextToken() == null;
    } catch (JacksonException e) {
      return false;
    }
  }
}
