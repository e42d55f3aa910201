package dev.sluice.documents;

import static dev.sluice.documents.Texts.assertRefused;
import static dev.sluice.documents.Texts.read;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.documents.xml.Xml;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.util.regex.Pattern;
import org.jspecify.annotations.NullUnmarked;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@NullUnmarked
class SpellingsTest {
  record Values(
      String name,
      BigDecimal amount,
      LocalDate day,
      LocalDateTime local,
      LocalTime time,
      Instant instant,
      Duration length) {}

  private static final Csv<Values> CSV = Csv.of(Values.class);

  private static String csv(String field, String text) {
    return "name;" + field + "\nx;" + text;
  }

  private static String json(String field, String text) {
    return "{\"%s\":\"%s\"}".formatted(field, text);
  }

  private static String xml(String field, String text) {
    return "<Values %s='%s'/>".formatted(field, text);
  }

  private static void assertReads(
      RecordFormat<Values> format, String text, String field, String value) {
    assertThat(read(format, text)).singleElement().extracting(field).hasToString(value);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          day | 1962-02-18T00:00:00-07:00 | 1962-02-18
          day | 2024-03-25+01:00 | 2024-03-25
          day | 2024-03-25-07:00 | 2024-03-25
          day | 2024-03-25Z | 2024-03-25
          day | 2024/3/5 | 2024-03-05
          day | 2024.03.05 | 2024-03-05
          day | 2024. 3. 5. | 2024-03-05
          day | 2024 03 05 | 2024-03-05
          day | 2024_03_05 | 2024-03-05
          day | 2024年3月5日 | 2024-03-05
          day | 2024년 3월 5일 | 2024-03-05
          day | 20240305 | 2024-03-05
          day | 2024-Mar-05 | 2024-03-05
          day | 0044-03-15 BC | -0043-03-15
          local | 1962-02-18T10:20:30.5-07:00 | 1962-02-18T10:20:30.500
          local | 2024-03-05T10:20Z | 2024-03-05T10:20
          local | 2024:03:05 10:20:30 | 2024-03-05T10:20:30
          local | 2024/03/05 1:20 PM | 2024-03-05T13:20
          local | 20240305T102030 | 2024-03-05T10:20:30
          time | 10:20:30-07:00 | 10:20:30
          instant | 2024-03-05 10:20:30+00 | 2024-03-05T10:20:30Z
          instant | 2024-03-05T10:20:30.25-03:30 | 2024-03-05T13:50:30.250Z
          instant | 2024.03.05 10:20:30+0100 | 2024-03-05T09:20:30Z
          instant | 1880-03-05 10:20:30+00:53:28 | 1880-03-05T09:27:02Z
          """)
  void aTimeThatStartsWithItsYearReadsAlikeInEveryFormat(String field, String text, String value) {
    assertReads(CSV, csv(field, text), field, value);
    assertReads(JsonLines.of(Values.class), json(field, text), field, value);
    assertReads(Xml.of(Values.class), xml(field, text), field, value);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          day | 2024-03-25T07:00:00Z
          day | 2024.25.03
          day | 2024-02-30+01:00
          day | 1711324800000
          local | 2024-03-25-07:00
          local | 2024-03-25 10:00-11:00
          local | 2024-03-25T10:00:00+25:00
          time | 10:00-11:00
          time | 24:00:00
          instant | 2024-03-25 10:00:00
          instant | 2024-03-25 10:00:00+1x
          length | 01:30
          length | 1 mon 2 days
          amount | (-5)
          amount | -5-
          amount | (5
          amount | 5%
          """)
  void whatCouldBeMisreadIsRefusedInEveryFormat(String field, String text) {
    assertRefused(CSV.currencySigns(), csv(field, text), field);
    assertRefused(JsonLines.of(Values.class), json(field, text), field);
    assertRefused(Xml.of(Values.class), xml(field, text), field);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          amount | (0.75) | -0.75
          amount | 0.75- | -0.75
          amount | ( 1,234.50 ) | -1234.50
          amount | 1.234,50- | -1234.50
          amount | 1 234,5 | 1234.5
          amount | 1,23,456.5 | 123456.5
          day | 25-Dec-2024 | 2024-12-25
          time | 11:59 PM | 23:59
          instant | 25.12.2024 10:00 UTC | 2024-12-25T10:00:00Z
          length | 01:30:00 | PT1H30M
          length | 1 day, 2:03:04 | PT26H3M4S
          amount | NULL | null
          day | #N/A | null
          length | NA | null
          """)
  void csvTakesMoreSpellings(String field, String text, String value) {
    Values row = read(CSV, csv(field, text)).get(0);
    assertThat(row.toString()).containsPattern(Pattern.quote(field + "=" + value) + "[,\\]]");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "-$1,234.50",
        "$-1,234.50",
        "($1,234.50)",
        "$ (1,234.50)",
        "-1.234,50 €",
        "1.234,50- €",
        "(1 234,50 €)",
        "CHF -1'234.50",
        "-R$ 1.234,50"
      })
  void aCurrencySignNeedsItsOption(String text) {
    assertRefused(CSV, csv("amount", text), "currencySigns");
    assertReads(CSV.currencySigns(), csv("amount", text), "amount", "-1234.50");
  }

  @Test
  void aColumnHasOneCurrency() {
    assertRefused(CSV.currencySigns(), csv("amount", "$5\nx;7\nx;5 €"), "Line 4", "same currency");
    assertRefused(CSV.currencySigns(), csv("amount", "$"), "a number");
  }

  @Test
  void aDayNumberOrAYearOfFiveDigitsIsNoDate() {
    assertRefused(CSV, csv("day", "45651"), "a date");
    assertRefused(CSV, csv("day", "20244-01-02"), "four digits");
    assertRefused(CSV, csv("amount", "1e20001"), "a number");
  }
}
