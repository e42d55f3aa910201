package dev.sluice.documents;

import static dev.sluice.documents.Texts.read;
import static dev.sluice.documents.Texts.write;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sluice.mapping.Binary;
import dev.sluice.mapping.Embedded;
import dev.sluice.mapping.Json;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.UUID;
import java.util.stream.IntStream;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;
import org.jspecify.annotations.NullUnmarked;
import org.junit.jupiter.api.Test;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

@NullUnmarked
class RoundTripTest {
  enum Colour {
    RED,
    GREEN
  }

  record Place(String city, int floor) {}

  record Pair(String a, String b) {}

  record One(String a) {}

  record Scan(Long id, Binary content, String name) {}

  record Measures(double d, BigDecimal n, long l, Instant at) {}

  record Everything(
      Long id,
      Boolean flag,
      Short small,
      Float real,
      Double wide,
      BigDecimal exact,
      Character letter,
      UUID uuid,
      Instant instant,
      LocalDate date,
      LocalTime time,
      LocalDateTime dateTime,
      Duration duration,
      Colour colour,
      List<String> tags,
      List<byte[]> parts,
      @Json String json,
      @Embedded Place place) {}

  private static <T> List<RecordFormat<T>> formats(Class<T> type) {
    Csv<T> csv = Csv.of(type);
    return List.of(
        csv, csv.verbatim(), csv.delimiter(';'), csv.decimalMark(','), JsonLines.of(type));
  }

  @Provide
  Arbitrary<List<String>> texts() {
    return Texts.awkward();
  }

  @Property(tries = 150)
  void anyTextSurvives(@ForAll("texts") List<String> texts) {
    List<Pair> pairs =
        IntStream.range(1, texts.size())
            .mapToObj(i -> new Pair(texts.get(i - 1), texts.get(i)))
            .toList();
    formats(Pair.class)
        .forEach(format -> assertThat(read(format, write(format, pairs))).isEqualTo(pairs));
    List<One> ones = texts.stream().map(One::new).toList();
    formats(One.class)
        .forEach(format -> assertThat(read(format, write(format, ones))).isEqualTo(ones));
  }

  @Property(tries = 150)
  void anyNumberSurvives(@ForAll double d, @ForAll long l, @ForAll @IntRange(max = 6) int scale) {
    BigDecimal n = BigDecimal.valueOf(l % 1_000_000, scale);
    List<Measures> rows =
        List.of(
            new Measures(d, n, l, Instant.EPOCH.plusMillis(l / 1000)),
            new Measures(
                n.doubleValue(),
                BigDecimal.valueOf(l, scale),
                0,
                Instant.EPOCH.plusMillis(l % 10_000_000_000_000L)));
    formats(Measures.class)
        .forEach(
            format ->
                assertThat(format.read(format.write(Flux.fromIterable(rows))).collectList().block())
                    .isEqualTo(rows));
  }

  @Test
  void everyTypeSurvives() {
    List<Everything> rows =
        List.of(
            new Everything(
                1L,
                true,
                (short) -3,
                1.234f,
                Double.NaN,
                new BigDecimal("1.250"),
                '=',
                new UUID(1, 2),
                Instant.parse("2024-03-04T05:06:07.000008Z"),
                LocalDate.of(24, 3, 4),
                LocalTime.NOON,
                LocalDateTime.of(2024, 3, 4, 5, 6),
                Duration.ofSeconds(-90),
                Colour.GREEN,
                Arrays.asList("a\"", null, ""),
                List.of(new byte[] {1}),
                "{\"a\": [1, \"}\"]}",
                new Place("Köln", 2)),
            new Everything(
                2L,
                false,
                null,
                null,
                -0.0,
                null,
                ' ',
                null,
                Instant.MAX,
                LocalDate.MIN,
                null,
                LocalDateTime.MAX,
                null,
                null,
                List.of(),
                null,
                " [1,\n2]",
                null));
    formats(Everything.class)
        .forEach(
            format ->
                assertThat(read(format, write(format, rows)))
                    .usingRecursiveComparison()
                    .withComparatorForType(Double::compare, Double.class)
                    .isEqualTo(rows));
  }

  @Test
  void binariesTravelAsBase64() {
    byte[] large = new byte[200_001];
    new Random(1).nextBytes(large);
    large[0] = (byte) 0xF8;
    List<Scan> scans =
        List.of(
            new Scan(1L, Binary.of(large), "a"),
            new Scan(2L, Binary.of(new byte[0]), "b"),
            new Scan(3L, null, "c"));
    for (RecordFormat<Scan> format : formats(Scan.class)) {
      assertThat(format.read(Texts.cut(write(format, scans), 1000)).collectList().block())
          .isEqualTo(scans);
    }
    assertThat(new String(write(Csv.of(Scan.class), scans), UTF_8)).contains("1,\"'+");
  }

  @Test
  void anEndlessBinaryIsWrittenChunkByChunk() {
    Binary endless = Binary.of(Mono.fromSupplier(() -> ByteBuffer.allocate(3000)).repeat());
    for (RecordFormat<Scan> format : formats(Scan.class)) {
      assertThat(
              format
                  .write(Mono.just(new Scan(1L, endless, "a")))
                  .take(50)
                  .map(ByteBuffer::remaining)
                  .collectList()
                  .block())
          .hasSize(50)
          .allMatch(size -> size <= 4000);
    }
  }

  @Test
  void formulasAreGuardedUnlessVerbatim() {
    List<Pair> pairs = List.of(new Pair("=1+1", "'@a"), new Pair("'tis", ""));
    assertThat(write(Csv.of(Pair.class), pairs))
        .asString(UTF_8)
        .isEqualTo("a,b\r\n'=1+1,''@a\r\n'tis,\"\"\r\n");
    assertThat(write(Csv.of(Pair.class).verbatim(), pairs))
        .asString(UTF_8)
        .isEqualTo("a,b\r\n=1+1,'@a\r\n'tis,\"\"\r\n");
  }

  @Test
  void halfASurrogatePairIsNeverWrittenAsAQuestionMark() {
    List<One> half = List.of(new One("a" + (char) 0xD83D));
    assertThatThrownBy(() -> write(Csv.of(One.class), half)).hasMessageContaining("One.a");
    assertThat(write(JsonLines.of(One.class), half))
        .asString(UTF_8)
        .isEqualTo("{\"a\":\"a\\ud83d\"}\n");
  }
}
