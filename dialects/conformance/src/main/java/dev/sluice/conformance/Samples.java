package dev.sluice.conformance;

import static java.util.stream.Collectors.joining;

import java.lang.invoke.MethodType;
import java.lang.reflect.Array;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.UUID;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Seeded values of every type, one in three of them an extreme. */
final class Samples {
  private static final Map<Class<?>, List<?>> EXTREMES =
      Map.ofEntries(
          Map.entry(Byte.class, List.of(Byte.MIN_VALUE, Byte.MAX_VALUE)),
          Map.entry(Short.class, List.of(Short.MIN_VALUE, Short.MAX_VALUE)),
          Map.entry(Integer.class, List.of(Integer.MIN_VALUE, Integer.MAX_VALUE, 0)),
          Map.entry(Long.class, List.of(Long.MIN_VALUE, Long.MAX_VALUE, 0L)),
          Map.entry(
              Float.class,
              List.of(
                  Float.MIN_VALUE,
                  -Float.MAX_VALUE,
                  Float.NaN,
                  Float.POSITIVE_INFINITY,
                  Float.NEGATIVE_INFINITY)),
          Map.entry(
              Double.class,
              List.of(
                  Double.MIN_VALUE,
                  Double.MAX_VALUE,
                  Double.NaN,
                  Double.POSITIVE_INFINITY,
                  Double.NEGATIVE_INFINITY)),
          Map.entry(Character.class, List.of(' ', '\'', '"', '\\', '\uFFFD', '\n')),
          Map.entry(
              String.class,
              List.of(
                  "",
                  " ",
                  "NULL",
                  "null",
                  "'; drop table x; --",
                  "\\x01\\",
                  "\"{a,b}\"",
                  "a\tb\r\nc",
                  "\uD83D\uDE00 é 漢",
                  "$1 :name ?",
                  "x".repeat(9000))),
          Map.entry(
              BigDecimal.class,
              Stream.of(
                      "0",
                      "0.00",
                      "1E+30",
                      "-1E-30",
                      "0.0001",
                      "10000",
                      "9999.9999",
                      "-99999999999999999999.00000000000000000001",
                      "9223372036854775807",
                      "1E+900",
                      "1E-900")
                  .map(BigDecimal::new)
                  .toList()),
          Map.entry(
              BigInteger.class,
              List.of(BigInteger.ZERO, BigInteger.TEN.pow(200), BigInteger.TWO.pow(300).negate())),
          Map.entry(UUID.class, List.of(new UUID(0, 0), new UUID(-1, -1))),
          Map.entry(
              Instant.class,
              List.of(
                  Instant.MIN,
                  Instant.MAX,
                  Instant.EPOCH,
                  Instant.parse("-0043-03-15T12:00:00Z"),
                  Instant.parse("1582-10-10T00:00:00.000001Z"),
                  Instant.parse("+200000-12-31T23:59:59.999999Z"))),
          Map.entry(
              OffsetDateTime.class,
              List.of(
                  OffsetDateTime.parse("0001-01-01T00:00Z"),
                  OffsetDateTime.parse("9999-12-31T23:59:59.999999Z"))),
          Map.entry(
              LocalDate.class,
              List.of(
                  LocalDate.MIN,
                  LocalDate.MAX,
                  LocalDate.of(0, 2, 29),
                  LocalDate.of(1500, 1, 1),
                  LocalDate.of(1582, 10, 10),
                  LocalDate.of(-4000, 1, 1),
                  LocalDate.of(12345, 6, 7))),
          Map.entry(
              LocalTime.class, List.of(LocalTime.MIDNIGHT, LocalTime.of(23, 59, 59, 999_999_000))),
          Map.entry(
              LocalDateTime.class,
              List.of(
                  LocalDateTime.MIN,
                  LocalDateTime.MAX,
                  LocalDateTime.of(2024, 3, 31, 2, 30),
                  LocalDateTime.of(-1, 1, 1, 0, 0, 0, 1000))),
          Map.entry(
              byte[].class,
              List.of(new byte[0], new byte[] {0}, new byte[] {'\\', 'x', -1, 1, 2})));

  private final Random random;
  private final Map<Class<?>, List<?>> extremes = new HashMap<>(EXTREMES);

  Samples(long seed, Duration longest) {
    random = new Random(seed);
    extremes.put(
        Duration.class,
        List.of(
            Duration.ZERO, Duration.ofNanos(-1000), longest, longest.negated().plusNanos(1000)));
  }

  /** A record whose first component is {@code id}, and whose others are null with that chance. */
  <T> T record(Class<T> type, long id, double nulls) {
    RecordComponent[] parts = type.getRecordComponents();
    Object[] values = Stream.of(parts).map(part -> value(part.getGenericType(), nulls)).toArray();
    values[0] = id;
    try {
      return type.getDeclaredConstructor(
              Stream.of(parts).map(RecordComponent::getType).toArray(Class<?>[]::new))
          .newInstance(values);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("Cannot build " + type, e);
    }
  }

  private Object value(Type generic, double nulls) {
    if (!(generic instanceof Class<?> primitive && primitive.isPrimitive())
        && random.nextDouble() < nulls) {
      return null;
    } else if (generic instanceof ParameterizedType list) {
      return Arrays.asList(
          IntStream.range(0, random.nextInt(4))
              .mapToObj(i -> value(list.getActualTypeArguments()[0], 0.2))
              .toArray());
    }
    Class<?> type = MethodType.methodType((Class<?>) generic).wrap().returnType();
    if (extremes.containsKey(type) && random.nextInt(3) == 0) {
      return oneOf(extremes.get(type));
    } else if (type.isArray()) {
      Object array = Array.newInstance(type.getComponentType(), random.nextInt(5));
      IntStream.range(0, Array.getLength(array))
          .forEach(i -> Array.set(array, i, value(type.getComponentType(), 0.2)));
      return array;
    }
    return type.isEnum() ? oneOf(List.of(type.getEnumConstants())) : ordinary(type);
  }

  private Object ordinary(Class<?> type) {
    Instant time = Instant.EPOCH.plus(random.nextLong() >> 9, ChronoUnit.MICROS);
    return switch (type.getSimpleName()) {
      case "Boolean" -> random.nextBoolean();
      case "Byte" -> (byte) random.nextInt();
      case "Short" -> (short) random.nextInt();
      case "Integer" -> random.nextInt();
      case "Long" -> random.nextLong();
      case "Float" -> Float.intBitsToFloat(random.nextInt());
      case "Double" -> Double.longBitsToDouble(random.nextLong());
      case "Character" -> (char) random.nextInt(1, 0xD000);
      case "String" ->
          random
              .ints(random.nextInt(12), 1, random.nextBoolean() ? 128 : 0xD000)
              .mapToObj(Character::toString)
              .collect(joining());
      case "BigDecimal" ->
          new BigDecimal(new BigInteger(random.nextInt(1, 120), random), random.nextInt(-6, 30))
              .multiply(BigDecimal.valueOf(random.nextBoolean() ? 1 : -1));
      case "BigInteger" -> new BigInteger(100, random);
      case "UUID" -> new UUID(random.nextLong(), random.nextLong());
      case "Instant" -> time;
      case "OffsetDateTime" ->
          time.atOffset(ZoneOffset.ofTotalSeconds(random.nextInt(-50_000, 50_000)));
      case "LocalDate" -> LocalDate.ofInstant(time, ZoneOffset.UTC);
      case "LocalTime" -> LocalTime.ofInstant(time, ZoneOffset.UTC);
      case "LocalDateTime" -> LocalDateTime.ofInstant(time, ZoneOffset.UTC);
      case "Duration" -> Duration.between(Instant.EPOCH, time);
      default -> throw new IllegalArgumentException("No samples of " + type);
    };
  }

  private Object oneOf(List<?> values) {
    return values.get(random.nextInt(values.size()));
  }
}
