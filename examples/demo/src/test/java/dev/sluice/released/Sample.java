package dev.sluice.released;

import dev.sluice.mapping.Binary;
import dev.sluice.mapping.Embedded;
import dev.sluice.mapping.EnumCode;
import dev.sluice.mapping.Json;
import dev.sluice.mapping.NativeEnum;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.util.Arrays;
import java.util.List;
import java.util.UUID;

/** A property of every type that the release maps. It must compile against the release too. */
@SuppressWarnings("ArrayRecordComponent") // The test compares the arrays' contents.
record Sample(
    Long id,
    Boolean flag,
    Byte tiny,
    Short small,
    Integer whole,
    Long large,
    Float rough,
    Double fine,
    BigDecimal exact,
    BigInteger huge,
    String words,
    Character letter,
    Size size,
    @NativeEnum Size nativeSize,
    Grade grade,
    UUID uuid,
    Instant instant,
    OffsetDateTime zoned,
    LocalDate calendar,
    LocalTime clock,
    LocalDateTime wall,
    Duration span,
    byte[] bytes,
    Binary content,
    @Json String json,
    List<String> tags,
    List<LocalDate> days,
    int[] counts,
    @Embedded Place place) {

  enum Size {
    SMALL,
    LARGE
  }

  enum Grade {
    GOOD(1),
    POOR(2);

    @EnumCode final int code;

    Grade(int code) {
      this.code = code;
    }
  }

  record Place(String town, Integer floor) {}

  /** Plain values, values at the edges, empty ones, and nulls. */
  static List<Sample> all() {
    return List.of(
        new Sample(
            1L,
            true,
            (byte) 1,
            (short) 2,
            3,
            4L,
            1.5f,
            1.234,
            new BigDecimal("1234.56"),
            BigInteger.TEN,
            "Zoë said, \"a < b & c\"\r\nand left 🎈",
            'é',
            Size.SMALL,
            Size.LARGE,
            Grade.GOOD,
            UUID.fromString("123e4567-e89b-42d3-a456-426614174000"),
            Instant.parse("2024-03-04T05:06:07.123456Z"),
            OffsetDateTime.parse("2024-11-03T06:30:00Z"),
            LocalDate.parse("2024-03-04"),
            LocalTime.parse("05:06:07.5"),
            LocalDateTime.parse("2024-03-10T02:30:00"),
            Duration.parse("PT26H3M4.5S"),
            new byte[] {1, 2, 3},
            Binary.of(new byte[] {4, 5, 6, 7}),
            "{\"a\":[1,null,\"b\"]}",
            List.of("a,b", "c\"d"),
            List.of(LocalDate.parse("2024-01-02")),
            new int[] {1, 2},
            new Place("Köln", 3)),
        new Sample(
            2L,
            false,
            Byte.MIN_VALUE,
            Short.MIN_VALUE,
            Integer.MIN_VALUE,
            Long.MIN_VALUE,
            Float.NEGATIVE_INFINITY,
            Double.NaN,
            new BigDecimal("-0.000000000000000000001"),
            BigInteger.TWO.pow(100),
            "=1+1",
            '-',
            Size.LARGE,
            Size.SMALL,
            Grade.POOR,
            new UUID(-1, -1),
            Instant.parse("1969-12-31T23:59:59.999999Z"),
            OffsetDateTime.parse("9999-12-31T23:59:59Z"),
            LocalDate.parse("0001-01-01"),
            LocalTime.parse("23:59:59.999999"),
            LocalDateTime.parse("+10000-01-01T00:00:00"),
            Duration.parse("-PT0.000001S"),
            new byte[] {-1, 0, -128},
            Binary.of(new byte[] {-1}),
            "\"text\"",
            Arrays.asList(" padded ", null, ""),
            Arrays.asList(null, LocalDate.parse("1582-10-10")),
            new int[] {Integer.MAX_VALUE},
            new Place("NULL", null)),
        new Sample(
            3L,
            false,
            (byte) 0,
            (short) 0,
            0,
            0L,
            0f,
            Double.MAX_VALUE,
            BigDecimal.ZERO,
            BigInteger.ZERO,
            "",
            ' ',
            Size.SMALL,
            Size.SMALL,
            Grade.GOOD,
            new UUID(0, 0),
            Instant.EPOCH,
            OffsetDateTime.parse("1970-01-01T00:00:00Z"),
            LocalDate.EPOCH,
            LocalTime.MIDNIGHT,
            LocalDate.EPOCH.atStartOfDay(),
            Duration.ZERO,
            new byte[0],
            Binary.of(new byte[0]),
            "null",
            List.of(),
            List.of(),
            new int[0],
            new Place("'quoted", 0)),
        new Sample(
            4L, null, null, null, null, null, null, null, null, null, null, null, null, null, null,
            null, null, null, null, null, null, null, null, null, null, null, null, null, null));
  }
}
