package dev.sluice.documents.internal.csv;

import dev.sluice.documents.internal.TextOptions;
import dev.sluice.documents.internal.json.JsonValues;
import dev.sluice.documents.internal.values.Convention;
import dev.sluice.documents.internal.values.Dates;
import dev.sluice.documents.internal.values.Expected;
import dev.sluice.documents.internal.values.IsoTimes;
import dev.sluice.documents.internal.values.Numbers;
import dev.sluice.documents.internal.values.Spellings;
import dev.sluice.mapping.Kind;
import dev.sluice.mapping.SqlType;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Turns the cells of one CSV document into stored values. */
final class CellReader {
  private static final Set<String> TRUE =
      Set.of("true", "t", "yes", "y", "1", "on", "wahr", "ja", "vrai", "oui", "verdadero");
  private static final Set<String> FALSE =
      Set.of("false", "f", "no", "n", "0", "off", "falsch", "nein", "faux", "non", "falso");

  private final CsvCutter record;
  private final Numbers numbers;
  private final Dates dates;
  private final boolean verbatim;
  private final boolean padded;
  private final boolean copy;
  private final Amounts amounts;

  CellReader(CsvCutter record, Header header, TextOptions options) {
    this.record = record;
    this.numbers = new Numbers(options.decimalComma, options.verbatim || header.delimiter() == ',');
    this.dates = new Dates(options);
    this.verbatim = options.verbatim;
    this.copy = options.copy;
    this.amounts = new Amounts(options.currencySigns);
    this.padded = header.padded() && !options.verbatim;
  }

  /** A stored value, null or a {@link Convention.Undecided}; or it throws {@link Expected}. */
  @Nullable Object read(int cell, SqlType type) {
    int from = record.from(cell);
    int to = record.to(cell);
    if (from == to) {
      return null;
    }
    Kind kind = type.kind();
    if (type.array()) {
      return array(kind, record.text(cell).strip());
    }
    return switch (kind) {
      case TEXT, JSON -> text(cell);
      case BYTES, BLOB -> {
        String text = text(cell);
        yield text == null ? null : single(kind, text);
      }
      default -> {
        Object quick = quick(kind, from, to, record.isQuoted(cell) ? 1 : 0);
        yield quick != null ? quick : spelled(kind, cell);
      }
    };
  }

  private @Nullable Object array(Kind kind, String text) {
    if (text.startsWith("{")) {
      return ArrayLiteral.parse(text, element -> single(kind, element));
    }
    return text.isEmpty() ? null : JsonValues.array(kind, text);
  }

  /** Other text from COPY is in its escape form, which could pass for Base64. */
  private Object single(Kind kind, String text) {
    return copy && (kind == Kind.BYTES || kind == Kind.BLOB)
        ? Spellings.hex(kind, text)
        : Spellings.parse(kind, text);
  }

  private @Nullable String text(int cell) {
    String text = record.text(cell);
    if (padded && !record.isQuoted(cell)) {
      return text.isBlank() ? null : FormulaGuard.remove(text.strip());
    }
    return verbatim ? text : FormulaGuard.remove(text);
  }

  private @Nullable Object quick(Kind kind, int from, int to, int quotes) {
    return switch (kind) {
      case INTEGER, BIGINT, DECIMAL, DOUBLE ->
          numbers.quick(kind, record.bytes(), from + quotes, to - quotes);
      case DATE, DATE_TIME, INSTANT ->
          IsoTimes.quick(kind, record.bytes(), from + quotes, to - quotes);
      default -> null;
    };
  }

  private @Nullable Object spelled(Kind kind, int cell) {
    String text = record.text(cell).replace('\u00A0', ' ').strip();
    if (Spellings.NULL.contains(text)) {
      return null;
    }
    return switch (kind) {
      case BOOLEAN -> truth(text.toLowerCase(Locale.ROOT));
      case SMALLINT, INTEGER, BIGINT, REAL, DOUBLE, DECIMAL ->
          number(kind, amounts.plain(cell, text));
      case DATE, TIME, DATE_TIME, INSTANT -> dates.parse(kind, text);
      default -> Spellings.parse(kind, text);
    };
  }

  private Object number(Kind kind, String text) {
    if (Numbers.isWhole(kind) && text.contains("E+")) {
      throw new Expected(
          "all digits of a whole number; a spreadsheet rounds those it writes with E+");
    }
    return numbers.parse(kind, text);
  }

  private static Boolean truth(String word) {
    if (!TRUE.contains(word) && !FALSE.contains(word)) {
      throw new Expected("true or false, yes or no, 1 or 0");
    }
    return TRUE.contains(word);
  }
}
