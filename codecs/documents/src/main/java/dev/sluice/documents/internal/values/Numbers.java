package dev.sluice.documents.internal.values;

import dev.sluice.mapping.Kind;
import java.math.BigDecimal;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Reads the numbers of one document, with either decimal mark and any thousands separator. */
public final class Numbers {
  /** One mark that could as well separate thousands. */
  public static final Pattern TWO_READINGS = Pattern.compile("[+-]?[1-9]\\d{0,2}[.,]\\d{3}");

  private static final Pattern WITH_POINT = number(",", "\\.");
  private static final Pattern WITH_COMMA = number("\\.", ",");
  private static final Pattern GROUPING = Pattern.compile("[\\h'\u2019]");
  private static final double[] TENS =
      IntStream.range(0, 16).mapToDouble(i -> Math.pow(10, i)).toArray();

  private final Convention comma;
  private final boolean commaDelimited;

  public Numbers(@Nullable Boolean decimalComma, boolean commaDelimited) {
    this.comma = new Convention(decimalComma, "a decimal comma", "a decimal point", "decimalMark");
    this.commaDelimited = commaDelimited;
  }

  /** The value of plain digits, straight from their bytes; null for anything that needs thought. */
  public @Nullable Object quick(Kind kind, byte[] bytes, int from, int to) {
    boolean negative = bytes[from] == '-';
    int first = negative ? from + 1 : from;
    if (first == to || to - first > 18) {
      return null;
    }
    long digits = 0;
    int scale = 0;
    for (int i = first; i < to; i++) {
      byte b = bytes[i];
      if (b >= '0' && b <= '9') {
        digits = digits * 10 + (b - '0');
      } else if (scale == 0 && i < to - 1 && (b == '.' || b == ',') && comma.is(b == ',')) {
        scale = to - 1 - i;
      } else {
        return null;
      }
    }
    long signed = negative ? -digits : digits;
    return switch (kind) {
      case BIGINT -> scale == 0 ? Long.valueOf(signed) : null;
      case INTEGER -> scale == 0 && signed == (int) signed ? Integer.valueOf((int) signed) : null;
      case DECIMAL -> BigDecimal.valueOf(signed, scale);
      // Both operands are exact, so the quotient is rounded as parsing would round it.
      case DOUBLE -> to - first <= 15 && digits != 0 ? Double.valueOf(signed / TENS[scale]) : null;
      default -> null;
    };
  }

  /** The value, or a {@link Convention.Undecided}. */
  public Object parse(Kind kind, String written) {
    String text = written.replace('\u2212', '-');
    boolean point = WITH_POINT.matcher(text).matches();
    boolean withComma = WITH_COMMA.matcher(text).matches();
    if (!point && !withComma) {
      return exact(kind, text);
    }
    String digits = GROUPING.matcher(text).replaceAll("");
    Supplier<Object> ifPoint = () -> exact(kind, digits.replace(",", ""));
    Supplier<Object> ifComma = () -> exact(kind, digits.replace(".", "").replace(',', '.'));
    if (point != withComma) {
      Object value = (withComma ? ifComma : ifPoint).get();
      comma.settle(withComma);
      return value;
    } else if (text.indexOf('.') < 0 && text.indexOf(',') < 0) {
      return ifPoint.get();
    } else if (!comma.isSettled() && commaDelimited && text.contains(".")) {
      comma.settle(false);
    } else if (!comma.isSettled() && isWhole(kind) && !text.endsWith("000")) {
      comma.settle(text.contains("."));
    }
    return comma.either(ifComma, ifPoint);
  }

  /** A number as machines write it. A whole number may have a fraction of zero. */
  static Object exact(Kind kind, String text) {
    Object value = PlainText.parse(isWhole(kind) ? Kind.DECIMAL : kind, text);
    if (value == null) {
      throw new Expected(PlainText.expected(kind, text));
    }
    try {
      return switch (kind) {
        case SMALLINT -> ((BigDecimal) value).shortValueExact();
        case INTEGER -> ((BigDecimal) value).intValueExact();
        case BIGINT -> ((BigDecimal) value).longValueExact();
        default -> value;
      };
    } catch (ArithmeticException e) {
      throw new Expected(kind);
    }
  }

  public static boolean isWhole(Kind kind) {
    return kind == Kind.SMALLINT || kind == Kind.INTEGER || kind == Kind.BIGINT;
  }

  private static Pattern number(String group, String mark) {
    String grouped =
        "[1-9]\\d{0,2}(?:["
            + group
            + "\\h'\u2019]\\d{3}){1,20}|[1-9]\\d?(?:"
            + group
            + "\\d\\d){1,20}"
            + group
            + "\\d{3}";
    return Pattern.compile(
        "[+-]?(?:(?:"
            + grouped
            + ")(?:"
            + mark
            + "\\d*)?|\\d*+(?:"
            + mark
            + "\\d*+)?(?:[eE][+-]?\\d+)?)");
  }
}
