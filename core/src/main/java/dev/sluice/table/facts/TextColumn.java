package dev.sluice.table.facts;

import static java.util.stream.Collectors.joining;

import java.util.stream.IntStream;

/**
 * How a column of text compares, and the SQL that matches it as a key with a column that compares
 * otherwise. As in a foreign key, the key's way of comparing decides.
 *
 * @param type the type to cast to, of any length
 * @param collate its {@code COLLATE} clause, or empty
 * @param padded whether spaces at the end do not count
 * @param blindness names whatever else makes different texts equal; empty if nothing does
 * @param length the most characters that it holds, or 0
 */
public record TextColumn(
    String type, String collate, boolean padded, String blindness, int length) {
  /** In a column up to this long, a key is looked for with each number of spaces after it. */
  private static final int SHORT = 64;

  public boolean comparesLike(TextColumn other) {
    return padded == other.padded && blindness.equals(other.blindness);
  }

  /** An expression as a value that compares like this column. */
  public String value(String text) {
    return typed(padded ? trimmed(text) : text);
  }

  /** That this key is what a value of another column refers to. The key's index can serve it. */
  public String isReferredTo(String key, TextColumn other, String reference) {
    String whole = value(other.typed(reference));
    // A padded value means the key without its padding, except to a foreign key of H2.
    return other.padded && !padded
        ? "%s IN (%s, %s)".formatted(key, whole, value(trimmed(reference)))
        : key + " = " + whole;
  }

  /** {@code AND} and a wider test that the other column's index can serve, if there is one. */
  public String andNear(String key, TextColumn other, String reference) {
    if (!blindness.isEmpty()) {
      return "";
    }
    if (!padded || other.padded) {
      return " AND " + reference + " = " + other.value(key);
    } else if (other.length > 0 && other.length <= SHORT) {
      return IntStream.rangeClosed(0, other.length)
          .mapToObj(spaces -> other.typed(trimmed(key) + " || '" + " ".repeat(spaces) + "'"))
          .collect(joining(", ", " AND " + reference + " IN (", ")"));
    }
    // A planner may take a range for too wide. In every collation a space sorts before a digit.
    return " AND %s BETWEEN %s AND %s"
        .formatted(reference, other.typed(trimmed(key)), other.typed(trimmed(key) + " || '0'"));
  }

  private String typed(String text) {
    return "(CAST(" + text + " AS " + type + ")" + collate + ")";
  }

  private static String trimmed(String text) {
    return "RTRIM(" + text + ")";
  }
}
