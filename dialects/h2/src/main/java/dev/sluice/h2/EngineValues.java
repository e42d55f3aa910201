package dev.sluice.h2;

import java.util.Arrays;
import java.util.stream.Stream;
import org.h2.engine.SessionLocal;
import org.h2.util.JSR310Utils;
import org.h2.value.Value;
import org.h2.value.ValueArray;
import org.h2.value.ValueBigint;
import org.h2.value.ValueDecfloat;
import org.h2.value.ValueInteger;
import org.h2.value.ValueToObjectConverter;
import org.h2.value.ValueUuid;
import org.h2.value.ValueVarchar;
import org.jspecify.annotations.Nullable;

/** Converts between stored values and the engine's own. */
final class EngineValues {
  private EngineValues() {}

  static Value toH2(@Nullable Object value, SessionLocal session) {
    if (value instanceof String text) {
      return ValueVarchar.get(text);
    } else if (value instanceof Long number) {
      return ValueBigint.get(number);
    } else if (value instanceof Integer number) {
      return ValueInteger.get(number);
    } else if (value instanceof Object[] elements) {
      Value[] values = new Value[elements.length];
      Arrays.setAll(values, i -> toH2(elements[i], session));
      return ValueArray.get(values, session);
    } else if (value instanceof SpooledUpload upload) {
      return upload.read(
          content ->
              session.addTemporaryLob(
                  session.getDataHandler().getLobStorage().createBlob(content, -1)));
    }
    return ValueToObjectConverter.objectToValue(session, value, Value.UNKNOWN);
  }

  static @Nullable Object fromH2(Value value, SessionLocal session) {
    return switch (value.getValueType()) {
      case Value.NULL -> null;
      case Value.BOOLEAN -> value.getBoolean();
      case Value.TINYINT, Value.SMALLINT -> value.getShort();
      case Value.INTEGER -> value.getInt();
      case Value.BIGINT -> value.getLong();
      case Value.REAL -> value.getFloat();
      case Value.DOUBLE -> value.getDouble();
      case Value.NUMERIC -> value.getBigDecimal();
      case Value.DECFLOAT ->
          ((ValueDecfloat) value).isFinite() ? value.getBigDecimal() : (Object) value.getDouble();
      case Value.UUID -> ((ValueUuid) value).getUuid();
      case Value.DATE -> JSR310Utils.valueToLocalDate(value, session);
      case Value.TIME -> JSR310Utils.valueToLocalTime(value, session);
      case Value.TIMESTAMP -> JSR310Utils.valueToLocalDateTime(value, session);
      case Value.TIMESTAMP_TZ -> JSR310Utils.valueToInstant(value, session);
      case Value.BINARY, Value.VARBINARY, Value.BLOB -> value.getBytes();
      case Value.ARRAY ->
          Stream.of(((ValueArray) value).getList())
              .map(element -> fromH2(element, session))
              .toArray();
      case Value.INTERVAL_DAY,
          Value.INTERVAL_HOUR,
          Value.INTERVAL_MINUTE,
          Value.INTERVAL_SECOND,
          Value.INTERVAL_DAY_TO_HOUR,
          Value.INTERVAL_DAY_TO_MINUTE,
          Value.INTERVAL_DAY_TO_SECOND,
          Value.INTERVAL_HOUR_TO_MINUTE,
          Value.INTERVAL_HOUR_TO_SECOND,
          Value.INTERVAL_MINUTE_TO_SECOND ->
          JSR310Utils.valueToDuration(value);
      default -> value.getString();
    };
  }
}
