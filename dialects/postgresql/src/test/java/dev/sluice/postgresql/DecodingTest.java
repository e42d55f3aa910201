package dev.sluice.postgresql;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sluice.Database;
import dev.sluice.conformance.Fixture;
import dev.sluice.error.MappingException;
import dev.sluice.mapping.Json;
import dev.sluice.mapping.NativeEnum;
import io.r2dbc.spi.ConnectionFactories;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.time.DayOfWeek;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.NullUnmarked;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Seeded values that the server makes and Sluice decodes, in text and in binary. The server gives
 * each one a second time as a plain count, so no expectation passes through Sluice's own encoding
 * of the type.
 */
@NullUnmarked
class DecodingTest extends Fixture {
  private static final String RANDOM =
      " from (select random() r from generate_series(1, :rows) where (select setseed(0.42)::text) is not null) x";

  DecodingTest() {
    super(new PostgresBackend(""));
  }

  record Moment(
      Instant value, LocalDateTime local, LocalDate date, LocalTime time, String seconds) {}

  @Test
  void timesOfAnyEraInZonesWhoseOffsetsHaveSeconds() {
    String sql =
        "select t value, t at time zone 'UTC' as local, (t at time zone 'UTC')::date date, (t at time zone 'UTC')::time as time, extract(epoch from t)::text seconds"
            + " from (select timestamptz '1900-01-01 00:00Z' + (case when r < 0.5 then -2e11 else 8e11 end * random() ^ 8) * interval '1 second' t"
            + RANDOM
            + ") v";
    inBothFormats(
        database -> {
          for (String zone :
              List.of("UTC", "Europe/Amsterdam", "America/St_Johns", "Africa/Monrovia")) {
            List<Moment> moments =
                await(
                    database.inTransaction(
                        database
                            .sql("select set_config('timezone', :zone, true)")
                            .bind("zone", zone)
                            .execute()
                            .then(
                                database
                                    .sql(sql)
                                    .bind("rows", 400)
                                    .as(Moment.class)
                                    .all()
                                    .collectList())));
            List<Moment> direct = await(database.sql(sql).bind("rows", 400).as(Moment.class).all());
            assertThat(Stream.concat(moments.stream(), direct.stream()))
                .hasSize(800)
                .anyMatch(moment -> moment.date().getYear() < 0)
                .allSatisfy(
                    moment -> {
                      Instant expected = Instant.EPOCH.plus(duration(moment.seconds()));
                      LocalDateTime utc = LocalDateTime.ofInstant(expected, ZoneOffset.UTC);
                      assertThat(moment)
                          .isEqualTo(
                              new Moment(
                                  expected,
                                  utc,
                                  utc.toLocalDate(),
                                  utc.toLocalTime(),
                                  moment.seconds()));
                    });
          }
        });
  }

  @SuppressWarnings("ArrayRecordComponent") // Figures are never compared.
  record Figure(
      BigDecimal value, String digits, Duration span, String seconds, double real, byte[] bits) {}

  @Test
  void numbersOfAnySizeAndIntervals() {
    String sql =
        "select n value, n::text digits, i span, extract(epoch from i)::text seconds, f as real, float8send(f) bits from (select"
            + " (round((r - 0.5) * 10 ^ (random() * 15))::bigint::text || 'e' || round((random() - 0.5) ^ 3 * 3000))::numeric n,"
            + " make_interval(days => ((r - 0.5) * 1e4)::int, secs => (random() - 0.5) * 1e6) i, (r - 0.5) * 10 ^ (random() * 600 - 300) f"
            + RANDOM
            + ") v";
    inBothFormats(
        database ->
            assertThat(await(database.sql(sql).bind("rows", 2000).as(Figure.class).all()))
                .hasSize(2000)
                .anyMatch(figure -> figure.value().scale() > 100)
                .anyMatch(figure -> figure.value().precision() > 100)
                .allSatisfy(
                    figure -> {
                      assertThat(figure.value()).isEqualTo(new BigDecimal(figure.digits()));
                      assertThat(figure.span()).isEqualTo(duration(figure.seconds()));
                      assertThat(figure.real())
                          .isEqualTo(ByteBuffer.wrap(figure.bits()).getDouble());
                    }));
  }

  record Span(Duration span, String seconds) {}

  @ParameterizedTest
  @ValueSource(strings = {"postgres", "postgres_verbose", "sql_standard", "iso_8601"})
  void intervalsInEveryStyle(String style) {
    Database database =
        Database.of(
            ConnectionFactories.get(url + "&directLink=false&options=IntervalStyle=" + style));
    String sql =
        "select i span, extract(epoch from i)::text seconds from (select make_interval("
            + "days => ((r - 0.5) ^ 5 * 200)::int, hours => ((random() - 0.5) ^ 9 * 2000)::int,"
            + " mins => ((random() - 0.5) ^ 3 * 20)::int, secs => round(((random() - 0.5) * 3)::numeric, (random() ^ 4 * 6)::int)) i"
            + RANDOM
            + ") v";
    assertThat(await(database.sql(sql).bind("rows", 2000).as(Span.class).all()))
        .hasSize(2000)
        .anyMatch(span -> span.span().isZero())
        .allSatisfy(span -> assertThat(span.span()).isEqualTo(duration(span.seconds())));
    for (String text :
        List.of("PT0S", "PT1H", "PT-0.000001S", "PT-25H-1.5S", "PT2000000000H0.999999S")) {
      Duration length = Duration.parse(text);
      assertThat(await(database.sql("select :v").bind("v", length).as(Duration.class).one()))
          .isEqualTo(length);
      Duration[] both = {length, length.negated()};
      assertThat(await(database.sql("select :v").bind("v", both).as(Duration[].class).one()))
          .isEqualTo(both);
    }
    for (String unfit : List.of("1 month", "-1 year", "1 year -2 days 3 seconds")) {
      assertThatThrownBy(() -> read(database, "'" + unfit + "'::interval", Duration.class))
          .hasMessageContaining("months or years");
    }
  }

  @Test
  void valuesAtTheEdgesAreRightOrAClearError() {
    inBothFormats(
        database -> {
          assertThat(read(database, "'infinity'::timestamptz", Instant.class))
              .isEqualTo(Instant.MAX);
          assertThat(read(database, "'-infinity'::timestamp", LocalDateTime.class))
              .isEqualTo(LocalDateTime.MIN);
          assertThat(read(database, "'infinity'::date", LocalDate.class)).isEqualTo(LocalDate.MAX);
          assertThat(read(database, "'1500-01-01'::date", LocalDate.class))
              .isEqualTo(LocalDate.of(1500, 1, 1));
          assertThat(read(database, "'NaN'::numeric", Double.class)).isNaN();
          assertThat(read(database, "'1e131071'::numeric + '1e-16383'", BigDecimal.class))
              .isEqualTo(new BigDecimal("1e131071").add(new BigDecimal("1e-16383")));
          assertThat(read(database, "'[2:3]={1,NULL}'::int[]", Integer[].class))
              .containsExactly(1, null);
          Map<String, Class<?>> unfit =
              Map.of(
                  "'NaN'::numeric",
                  BigDecimal.class,
                  "'-Infinity'::numeric",
                  BigDecimal.class,
                  "'24:00'::time",
                  LocalTime.class,
                  "'1 month'::interval",
                  Duration.class,
                  "'{{1},{2}}'::int[]",
                  int[].class);
          unfit.forEach(
              (value, type) ->
                  assertThatThrownBy(() -> read(database, value, type), value)
                      .isInstanceOf(MappingException.class));
        });
  }

  @Test
  void aTypeThatSluiceDoesNotKnowIsItsTextOrAClearError() {
    execute("create type pair as (a int, b int)");
    assertThat(
            List.of(
                read(db, "int4range(1, 5)", String.class), read(db, "(1, 2)::pair", String.class)))
        .containsExactly("[1,5)", "(1,2)");
    with(
        "&directLink=false&forceBinary=true",
        binary ->
            Stream.of("int4range(1, 5)", "(1, 2)::pair", "'127.0.0.1'::inet")
                .forEach(
                    value ->
                        assertThatThrownBy(() -> read(binary, value, String.class))
                            .hasMessageContainingAll("forceBinary", "as text")));
  }

  record Plain(
      Long id,
      String name,
      BigDecimal price,
      Instant at,
      Duration span,
      @Json String doc,
      @NativeEnum List<DayOfWeek> days,
      List<Integer> counts) {}

  @Test
  void withoutItsCodecSluiceReadsThroughTheDriver() {
    Plain row =
        await(
            create(Plain.class, Long.class)
                .insert(
                    new Plain(
                        1L,
                        "a",
                        new BigDecimal("1.50"),
                        Instant.MAX,
                        Duration.ofHours(-30),
                        "[1]",
                        List.of(DayOfWeek.MONDAY),
                        Arrays.asList(1, null))));
    with(
        "&directLink=false&autodetectExtensions=false",
        plain -> assertThat(await(plain.store(Plain.class, Long.class).find(1L))).isEqualTo(row));
    with(
        "&directLink=false&autodetectExtensions=false&forceBinary=true",
        binary ->
            assertThat(
                    failure(MappingException.class, binary.store(Plain.class, Long.class).find(1L)))
                .contains("column at", "misreads"));
  }

  @Test
  void aQueryWithNoParameterIsStillSentInBinary() {
    await(
        create(Plain.class, Long.class)
            .insert(new Plain(1L, null, null, Instant.EPOCH, null, null, null, null)));
    with(
        "&directLink=false&autodetectExtensions=false&forceBinary=true",
        binary ->
            failure(MappingException.class, binary.store(Plain.class, Long.class).query().all()));
  }

  private void inBothFormats(Consumer<Database> check) {
    with("", check);
    with("&directLink=false", check);
    with("&directLink=false&forceBinary=true", check);
    // The direct link reads in binary once it knows a statement.
    with(
        "&maxSize=1",
        direct -> {
          check.accept(direct);
          check.accept(direct);
        });
  }

  private void with(String options, Consumer<Database> check) {
    check.accept(Database.of(backend.factory(url + options)));
  }

  /** The parameter is what makes the driver honour forceBinary. */
  private static <V> V read(Database database, String value, Class<V> type) {
    return await(
        database.sql("select " + value + " where :always").bind("always", true).as(type).one());
  }

  private static Duration duration(String seconds) {
    return Duration.of(
        new BigDecimal(seconds).movePointRight(6).longValueExact(), ChronoUnit.MICROS);
  }
}
