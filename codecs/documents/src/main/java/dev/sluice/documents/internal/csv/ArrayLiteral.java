package dev.sluice.documents.internal.csv;

import dev.sluice.documents.internal.values.Expected;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A one-dimensional array as PostgreSQL spells it, such as <code>{a,"b c",NULL}</code>. */
final class ArrayLiteral {
  private static final Pattern NEEDS_QUOTES = Pattern.compile("(?i)^(?:null)?\\z|[{},\"\\\\\\s]");

  private final String text;
  private int at = 1;

  private ArrayLiteral(String text) {
    this.text = text;
  }

  /** The stored values in a text that starts with a brace, or it throws {@link Expected}. */
  static @Nullable Object[] parse(String text, Function<String, Object> element) {
    return new ArrayLiteral(text).elements(element);
  }

  static String format(@Nullable Object[] elements, Function<Object, String> element) {
    StringJoiner out = new StringJoiner(",", "{", "}");
    for (Object value : elements) {
      out.add(value == null ? "NULL" : quoted(element.apply(value)));
    }
    return out.toString();
  }

  private static String quoted(String text) {
    return NEEDS_QUOTES.matcher(text).find()
        ? '"' + text.replace("\\", "\\\\").replace("\"", "\\\"") + '"'
        : text;
  }

  private @Nullable Object[] elements(Function<String, Object> element) {
    List<@Nullable Object> values = new ArrayList<>();
    if (!takes('}')) {
      do {
        String spelled = takes('"') ? quotedElement() : plainElement();
        values.add(spelled == null ? null : element.apply(spelled));
      } while (takes(','));
      if (!takes('}')) {
        throw malformed();
      }
    }
    if (at < text.length()) {
      throw malformed();
    }
    return values.toArray();
  }

  private String quotedElement() {
    StringBuilder out = new StringBuilder();
    for (char c = next(); c != '"'; c = next()) {
      out.append(c == '\\' ? next() : c);
    }
    return out.toString();
  }

  private @Nullable String plainElement() {
    int from = at;
    while (at < text.length() && "{},\"\\".indexOf(text.charAt(at)) < 0) {
      at++;
    }
    int to = at;
    while (to > from && isSpace(text.charAt(to - 1))) {
      to--;
    }
    if (from == to) {
      throw malformed();
    }
    String word = text.substring(from, to);
    return word.equalsIgnoreCase("null") ? null : word;
  }

  /** Passes over white space, and then over this character if it is next. */
  private boolean takes(char wanted) {
    while (at < text.length() && isSpace(text.charAt(at))) {
      at++;
    }
    boolean found = at < text.length() && text.charAt(at) == wanted;
    at += found ? 1 : 0;
    return found;
  }

  private char next() {
    if (at == text.length()) {
      throw malformed();
    }
    return text.charAt(at++);
  }

  private static boolean isSpace(char c) {
    return c == ' ' || (c >= '\t' && c <= '\r');
  }

  private static Expected malformed() {
    return new Expected("an array of one dimension, such as {a,\"b c\",NULL}");
  }
}
