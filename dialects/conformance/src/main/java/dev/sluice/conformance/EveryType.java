package dev.sluice.conformance;

import dev.sluice.mapping.Json;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.net.InetAddress;
import java.net.URI;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.OffsetTime;
import java.time.Period;
import java.time.Year;
import java.time.YearMonth;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.util.Arrays;
import java.util.Currency;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.UUID;

/** A property of each Java type that needs no converter, and a list of each. */
@SuppressWarnings("ArrayRecordComponent") // Its objects are never compared.
record EveryType(
    Long id,
    Boolean asBoolean,
    Byte asByte,
    Short asShort,
    Integer asInteger,
    Long asLong,
    Float asFloat,
    Double asDouble,
    BigDecimal asBigDecimal,
    BigInteger asBigInteger,
    String asString,
    Character asCharacter,
    Mood asMood,
    UUID asUuid,
    Instant asInstant,
    OffsetDateTime asOffsetDateTime,
    ZonedDateTime asZonedDateTime,
    LocalDate asLocalDate,
    LocalTime asLocalTime,
    OffsetTime asOffsetTime,
    LocalDateTime asLocalDateTime,
    Duration asDuration,
    Period asPeriod,
    Year asYear,
    YearMonth asYearMonth,
    ZoneId asZoneId,
    URI asUri,
    Locale asLocale,
    Currency asCurrency,
    InetAddress asInetAddress,
    byte[] asBytes,
    @Json String asJson,
    List<Boolean> asBooleanList,
    List<Byte> asByteList,
    List<Short> asShortList,
    List<Integer> asIntegerList,
    List<Long> asLongList,
    List<Float> asFloatList,
    List<Double> asDoubleList,
    List<BigDecimal> asBigDecimalList,
    List<BigInteger> asBigIntegerList,
    List<String> asStringList,
    List<Character> asCharacterList,
    List<Mood> asMoodList,
    List<UUID> asUuidList,
    List<Instant> asInstantList,
    List<OffsetDateTime> asOffsetDateTimeList,
    List<ZonedDateTime> asZonedDateTimeList,
    List<LocalDate> asLocalDateList,
    List<LocalTime> asLocalTimeList,
    List<OffsetTime> asOffsetTimeList,
    List<LocalDateTime> asLocalDateTimeList,
    List<Duration> asDurationList,
    List<Period> asPeriodList,
    List<Year> asYearList,
    List<YearMonth> asYearMonthList,
    List<ZoneId> asZoneIdList,
    List<URI> asUriList,
    List<Locale> asLocaleList,
    List<Currency> asCurrencyList,
    List<InetAddress> asInetAddressList,
    List<byte[]> asBytesList,
    Set<Long> asLongSet) {

  enum Mood {
    CALM,
    WILD
  }

  /** A value of each type. That of a {@code String} depends on its column. */
  static Map<String, Object> samples() {
    Map<String, Object> values = new HashMap<>();
    values.put("asBoolean", true);
    values.put("asByte", (byte) 7);
    values.put("asShort", (short) 7);
    values.put("asInteger", 7);
    values.put("asLong", 7L);
    values.put("asFloat", 0.5f);
    values.put("asDouble", 0.5);
    values.put("asBigDecimal", new BigDecimal("7"));
    values.put("asBigInteger", BigInteger.TEN);
    values.put("asCharacter", 'a');
    values.put("asMood", Mood.WILD);
    values.put("asUuid", new UUID(1, 2));
    values.put("asInstant", Instant.ofEpochSecond(1_710_052_200));
    values.put("asOffsetDateTime", Instant.EPOCH.atOffset(ZoneOffset.UTC));
    values.put("asZonedDateTime", Instant.EPOCH.atZone(ZoneOffset.UTC));
    values.put("asLocalDate", LocalDate.of(2024, 2, 29));
    values.put("asLocalTime", LocalTime.NOON);
    values.put("asOffsetTime", OffsetTime.of(LocalTime.NOON, ZoneOffset.ofHours(2)));
    values.put("asLocalDateTime", LocalDateTime.of(2024, 3, 10, 2, 30));
    values.put("asDuration", Duration.ofHours(25));
    values.put("asPeriod", Period.of(1, 2, -3));
    values.put("asYear", Year.of(99));
    values.put("asYearMonth", YearMonth.of(2024, 2));
    values.put("asZoneId", ZoneId.of("Asia/Kathmandu"));
    values.put("asUri", URI.create("https://example.org/a?b=c"));
    values.put("asLocale", Locale.CANADA_FRENCH);
    values.put("asCurrency", Currency.getInstance("EUR"));
    values.put("asInetAddress", InetAddress.getLoopbackAddress());
    values.put("asBytes", new byte[] {0, -1});
    Map.copyOf(values)
        .forEach((name, value) -> values.put(name + "List", Arrays.asList(value, null)));
    values.put("asJson", "[1]");
    values.put("asLongSet", Set.of(7L));
    return values;
  }
}
