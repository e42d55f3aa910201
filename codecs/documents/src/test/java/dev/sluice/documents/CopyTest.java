package dev.sluice.documents;

import static dev.sluice.documents.Texts.assertRefused;
import static dev.sluice.documents.Texts.read;
import static dev.sluice.documents.Texts.write;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.Database;
import dev.sluice.local.LocalPostgres;
import dev.sluice.mapping.Binary;
import dev.sluice.mapping.Json;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.StringReader;
import java.io.StringWriter;
import java.math.BigDecimal;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.UUID;
import java.util.stream.Stream;
import org.jspecify.annotations.NullUnmarked;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.postgresql.PGConnection;
import org.postgresql.copy.CopyManager;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** Both ways against the server's own COPY, which is what psql's {@code \copy} runs. */
@NullUnmarked
class CopyTest {
  @SuppressWarnings("ArrayRecordComponent") // Compared field by field.
  record Sample(
      Long id,
      Boolean flag,
      Float narrow,
      Double wide,
      BigDecimal exact,
      String words,
      UUID uuid,
      Instant instant,
      LocalDate day,
      LocalTime clock,
      LocalDateTime local,
      Duration length,
      byte[] bytes,
      @Json String json,
      List<String> tags,
      List<Boolean> flags,
      List<byte[]> parts,
      List<Instant> instants,
      List<Duration> lengths) {}

  private static final Csv<Sample> COPY = Csv.of(Sample.class).forCopy();
  private static final List<Sample> SAMPLES = samples();

  private static Database db;
  private static Connection connection;
  private static CopyManager server;

  private static List<Sample> samples() {
    Random random = new Random(4);
    List<String> texts =
        Arrays.asList(
            "", " a ", "a, b", "NULL", "\"", "\\", "\\.", "{}", "a\r\nb", "null\n", "é😀", "=1",
            "\\N", "a;b\t", null);
    List<Instant> instants =
        Stream.of(
                "2024-03-05T10:20:30.25Z",
                "1880-01-01T00:00:00Z",
                "0001-01-01T12:00:00Z",
                "-0043-03-15T01:02:03.000004Z")
            .map(Instant::parse)
            .toList();
    List<Duration> lengths =
        Stream.of("PT0S", "PT1H30M", "PT-0.5S", "PT100H0.000001S", "-PT26H3M4S", "PT48H")
            .map(Duration::parse)
            .toList();
    List<Sample> samples = new ArrayList<>();
    for (long id = 0; id < 60; id++) {
      Instant instant = pick(random, instants);
      LocalDateTime local = LocalDateTime.ofInstant(instant, ZoneOffset.UTC);
      byte[] bytes = new byte[random.nextInt(4)];
      random.nextBytes(bytes);
      samples.add(
          new Sample(
              id,
              random.nextBoolean(),
              pick(random, List.of(1.5f, 1e6f, 123456f, -1e-5f, Float.NaN)),
              pick(
                  random,
                  List.of(0.0, 1.234, 1e15, 1e14, 1e-4, 2.5e-300, Double.NEGATIVE_INFINITY)),
              BigDecimal.valueOf(random.nextInt(4000) - 2000, random.nextInt(4)),
              pick(random, texts),
              new UUID(id, id),
              pick(random, List.of(instant, instant, Instant.MAX, Instant.MIN)),
              pick(random, List.of(local.toLocalDate(), LocalDate.MAX, LocalDate.MIN)),
              local.toLocalTime(),
              pick(random, List.of(local, LocalDateTime.MAX, LocalDateTime.MIN)),
              pick(random, lengths),
              bytes,
              "{\"a\": [1, \"b\"]}",
              Arrays.asList(pick(random, texts), pick(random, texts), pick(random, texts))
                  .subList(0, random.nextInt(4)),
              Arrays.asList(true, null, false),
              List.of(bytes),
              List.of(instant, Instant.MIN),
              List.of(pick(random, lengths))));
    }
    samples.add(
        new Sample(
            60L, null, null, null, null, null, null, null, null, null, null, null, null, null, null,
            null, null, null, null));
    return samples;
  }

  private static <T> T pick(Random random, List<T> values) {
    return values.get(random.nextInt(values.size()));
  }

  @BeforeAll
  static void connect() throws SQLException {
    String url = LocalPostgres.freshDatabase();
    db = Database.connect(url);
    db.schema().create(Sample.class).block();
    connection =
        DriverManager.getConnection(
            url.replaceFirst("r2dbc:(.*//)(.*)@([^?]*).*", "jdbc:$1$3?user=$2"));
    server = connection.unwrap(PGConnection.class).getCopyAPI();
  }

  @AfterAll
  static void close() throws SQLException {
    connection.close();
    db.close();
  }

  @BeforeEach
  void reset() throws SQLException {
    run("truncate sample; set timezone = 'UTC'; set intervalstyle = postgres");
  }

  private static void run(String sql) throws SQLException {
    try (Statement statement = connection.createStatement()) {
      statement.execute(sql);
    }
  }

  private static String copyOut(String query) throws SQLException, IOException {
    StringWriter out = new StringWriter();
    server.copyOut("copy (" + query + ") to stdout (format csv, header)", out);
    return out.toString();
  }

  private static void assertSamples(List<Sample> found) {
    assertThat(found)
        .usingRecursiveComparison()
        .withComparatorForType(Double::compare, Double.class)
        .withComparatorForType(Float::compare, Float.class)
        .isEqualTo(SAMPLES);
  }

  @Test
  void theServerReadsWhatIsWrittenAndWritesTheSameText() throws SQLException, IOException {
    String written = new String(write(COPY, SAMPLES), UTF_8);
    server.copyIn("copy sample from stdin (format csv, header)", new StringReader(written));
    assertSamples(
        db.sql("select * from sample order by id").as(Sample.class).all().collectList().block());
    assertThat(copyOut("select * from sample order by id")).isEqualTo(written);
  }

  @ParameterizedTest
  @CsvSource({
    "postgres, UTC",
    "postgres_verbose, Europe/Berlin",
    "sql_standard, America/St_Johns",
    "iso_8601, Asia/Kolkata"
  })
  void whatTheServerWritesIsReadWithOrWithoutTheOption(String style, String zone)
      throws SQLException, IOException {
    db.store(Sample.class).insertAll(Flux.fromIterable(SAMPLES)).block();
    run("set intervalstyle = %s; set timezone = '%s'".formatted(style, zone));
    run(
        "update sample set length = case id % 3 when 0 then justify_hours(length) when 1 then length - '48 hours' + '2 days' else length + '24 hours' - '1 day' end");
    String text = copyOut("select * from sample order by id");
    assertSamples(read(COPY, text));
    assertSamples(read(Csv.of(Sample.class), text));
    assertRefused(COPY, copyOut("select 1 id, interval '14 months' length"), "without months");
  }

  record Line(String text) {}

  record Scan(Long id, Binary content, BigDecimal price, LocalDate day) {}

  @Test
  void aLoneColumnKeepsItsNullsAndTheEndMarker() throws SQLException, IOException {
    List<Line> lines = List.of(new Line(null), new Line("\\."), new Line(""), new Line("'=1"));
    Csv<Line> csv = Csv.of(Line.class).forCopy();
    run("create temporary table line (text text)");
    server.copyIn(
        "copy line from stdin (format csv)",
        new ByteArrayInputStream(write(csv.withoutHeader(), lines)));
    assertThat(read(csv, copyOut("table line"))).isEqualTo(lines);
  }

  @Test
  void binariesMoneyAndLongYearsTravelToo() throws SQLException, IOException {
    Csv<Scan> csv = Csv.of(Scan.class).forCopy();
    List<Scan> scans =
        List.of(
            new Scan(
                1L,
                Binary.of(new byte[] {1, 2}),
                new BigDecimal("-1234.50"),
                LocalDate.of(12345, 1, 2)));
    run(
        "set lc_monetary = 'C'; create temporary table scan (id int, content bytea, price money, day date)");
    server.copyIn(
        "copy scan from stdin (format csv, header)", new ByteArrayInputStream(write(csv, scans)));
    assertThat(csv.read(Mono.just(UTF_8.encode(copyOut("table scan")))).collectList().block())
        .isEqualTo(scans);
  }

  @Test
  void whatAListOrBytesCannotHoldIsRefused() {
    for (String array : List.of("\"{{a},{b}}\"", "[0:0]={a}", "{a", "\"{a,}\"", "{a}b")) {
      assertRefused(COPY, "id,tags\n1," + array, "field tags", "array");
    }
    assertRefused(COPY, "id,bytes\n1,abcd", "hex digits");
    assertRefused(COPY, "id,bytes\n1,\\x012", "hex digits");
  }
}
