package dev.sluice.documents.xml.internal;

import dev.sluice.documents.internal.values.Dates;
import dev.sluice.documents.internal.values.PlainText;
import dev.sluice.mapping.Kind;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * A stored value as text, in the spelling of XML Schema.
 *
 * @param allowed the only texts that are accepted; empty for any
 */
record Scalar(Kind kind, List<String> allowed, boolean cdata) implements Content {
  static Scalar of(Kind kind) {
    return new Scalar(kind, List.of(), false);
  }

  /** Whether white space and emptiness are part of the value. */
  boolean isVerbatim() {
    return (kind == Kind.TEXT || kind == Kind.JSON) && allowed.isEmpty();
  }

  /** Whether a text stands for no value at all. */
  boolean isAbsent(String text) {
    return text.isBlank()
        && !isVerbatim()
        && kind != Kind.BYTES
        && kind != Kind.BLOB
        && !allowed.contains(text);
  }

  /** The stored value, or null if the text spells none that is allowed. */
  @Nullable Object parse(String text) {
    String kept = isVerbatim() || allowed.contains(text) ? text : text.strip();
    Object stored = PlainText.parse(kind, toPlain(kept));
    if (stored == null && Dates.KINDS.contains(kind)) {
      stored = Dates.yearFirst(kind, kept);
    }
    return stored == null || allowed.isEmpty() || isAllowed(stored) ? stored : null;
  }

  String format(Object stored) {
    if (stored instanceof Duration duration && duration.isNegative()) {
      return "-" + duration.negated();
    }
    String text = PlainText.format(stored);
    return switch (kind) {
      case REAL, DOUBLE -> text.replace("Infinity", "INF");
      case DATE, DATE_TIME, INSTANT -> text.startsWith("+") ? text.substring(1) : text;
      default -> text;
    };
  }

  /** Completes "expected ...". */
  String expected(String refused) {
    return allowed.isEmpty()
        ? PlainText.expected(kind, refused.strip())
        : "one of " + String.join(", ", allowed);
  }

  String xsdType() {
    return switch (kind) {
      case BOOLEAN -> "xs:boolean";
      case SMALLINT -> "xs:short";
      case INTEGER -> "xs:int";
      case BIGINT -> "xs:long";
      case REAL -> "xs:float";
      case DOUBLE -> "xs:double";
      case DECIMAL -> "xs:decimal";
      case TEXT, JSON, UUID -> "xs:string";
      case INSTANT, DATE_TIME -> "xs:dateTime";
      case DATE -> "xs:date";
      case TIME -> "xs:time";
      case DURATION -> "xs:duration";
      case BYTES, BLOB -> "xs:base64Binary";
    };
  }

  private boolean isAllowed(Object stored) {
    return stored instanceof BigDecimal number
        ? allowed.stream().anyMatch(text -> new BigDecimal(text).compareTo(number) == 0)
        : allowed.contains(format(stored));
  }

  private String toPlain(String text) {
    return switch (kind) {
      case BOOLEAN -> text.equals("1") ? "true" : text.equals("0") ? "false" : text;
      case REAL, DOUBLE -> text.replace("INF", "Infinity");
      case DATE -> signed(text.endsWith("T00:00:00") ? text.substring(0, text.indexOf('T')) : text);
      case DATE_TIME, INSTANT -> signed(text.replace(' ', 'T'));
      default -> text;
    };
  }

  /** ISO 8601 wants a sign before a year of five digits or more, and XML Schema wants none. */
  private static String signed(String date) {
    return date.indexOf('-') > 4 && !date.startsWith("+") ? "+" + date : date;
  }
}
