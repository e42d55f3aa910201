package dev.sluice.documents.internal.values;

import dev.sluice.codecs.Encodings;
import dev.sluice.codecs.MalformedEncodingException;
import dev.sluice.mapping.Binary;
import dev.sluice.mapping.Kind;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The spellings of a value that have one reading, whatever else their document holds. */
public final class Spellings {
  /** What stands for no value, where the value is not text. */
  public static final Set<String> NULL =
      Set.of("", "NULL", "null", "\\N", "NA", "N/A", "n/a", "#N/A");

  private Spellings() {}

  /** The stored value, or it throws {@link Expected}. */
  public static Object parse(Kind kind, String text) {
    Object value = PlainText.parse(kind, text);
    if (value == null) {
      value =
          switch (kind) {
            case BOOLEAN -> truth(text);
            case SMALLINT, INTEGER, BIGINT -> Numbers.exact(kind, text);
            case DATE, TIME, DATE_TIME, INSTANT -> Dates.yearFirst(kind, text);
            case DURATION -> Intervals.parse(text);
            case BYTES, BLOB -> text.startsWith("\\x") ? hex(kind, text) : null;
            default -> null;
          };
    }
    if (value == null) {
      throw new Expected(PlainText.expected(kind, text));
    }
    return value;
  }

  /** Bytes as PostgreSQL writes them, or it throws {@link Expected}. */
  public static Object hex(Kind kind, String text) {
    try {
      if (text.startsWith("\\x")) {
        byte[] bytes = Encodings.hex().decodeString(text.substring(2));
        return kind == Kind.BLOB ? Binary.of(bytes) : bytes;
      }
    } catch (MalformedEncodingException quotesTheText) {
      // The error below says as much without it.
    }
    throw new Expected("\\x and then two hex digits for each byte");
  }

  private static @Nullable Boolean truth(String text) {
    return switch (text) {
      case "1", "t" -> true;
      case "0", "f" -> false;
      default -> null;
    };
  }
}
