package dev.sluice.documents;

import static dev.sluice.documents.Texts.assertRefused;
import static dev.sluice.documents.Texts.read;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sluice.mapping.Column;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.NullUnmarked;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.test.StepVerifier;

@NullUnmarked
class CsvTest {
  record Sale(Long id, String itemName, BigDecimal price, LocalDate day, boolean paid) {}

  record Count(String name, Integer total) {}

  record Event(String name, Instant at) {}

  private static final Csv<Sale> CSV = Csv.of(Sale.class);
  private static final String HEAD = "id,item_name,price,day,paid\n";
  private static final String CLEAN =
      HEAD + "1,Café €,1234.5,2024-04-03,true\n2,Tea,0.25,2024-12-25,false\n";
  private static final List<Sale> SALES =
      List.of(
          new Sale(1L, "Café €", new BigDecimal("1234.5"), LocalDate.of(2024, 4, 3), true),
          new Sale(2L, "Tea", new BigDecimal("0.25"), LocalDate.of(2024, 12, 25), false));

  static Stream<String> resaved() {
    return Stream.of(
        CLEAN.strip(),
        "\uFEFF" + CLEAN,
        CLEAN.replace("\n", "\r\n"),
        CLEAN.replace('\n', '\r'),
        CLEAN.replace(',', '\t'),
        CLEAN.replace(',', ';').replace('.', ','),
        "sep=:\r\n" + CLEAN.replace(',', ':'),
        "Price\nSales; \"all\" of 2024,,\n\n" + CLEAN,
        CLEAN.replace("\n", "\n,,,,\n\n"),
        CLEAN.replace(",", ", "),
        CLEAN.replace("\n", ",\n"),
        CLEAN.replaceAll("[^,\n]+", "\"$0\""),
        "PAID;Note;\"Item\nName\"; Day ;Price;ID\nYes;x;Café €;3.4.2024;1.234,5;1\nno;;Tea;25.12.2024;0,25;2,0",
        HEAD + "1,Café €,\"1,234.5\",03/04/2024,1\n2,Tea,.25,25/12/2024,0",
        HEAD + "1,Café €,1'234.5,4/3/2024 12:00 AM,Y\n2,Tea,2.5e-1,12/25/2024,N",
        HEAD
            + "1,Café €,\"1\u00A0234,5\",3-Apr-2024,WAHR\n2,Tea,\"0,25\",\"December 25, 2024\",FALSCH");
  }

  @ParameterizedTest
  @MethodSource("resaved")
  void aResavedFileReadsLikeTheCleanOne(String text) {
    assertThat(read(CSV, text)).isEqualTo(SALES);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"UTF-8", "UTF-16", "UTF-16LE", "UTF-16BE", "x-UTF-16LE-BOM", "windows-1252"})
  void theEncodingIsDetected(String charset) {
    assertThat(read(CSV, CLEAN.getBytes(Charset.forName(charset)))).isEqualTo(SALES);
  }

  @Test
  void anEncodingThatChangesIsRefused() {
    String mixed = "name,total\nÃ©,1\né,2";
    assertThatThrownBy(() -> read(Csv.of(Count.class), mixed.getBytes(ISO_8859_1)))
        .hasMessageContainingAll("Line 3", "UTF-8", "charset");
    assertThat(read(Csv.of(Count.class).charset(ISO_8859_1), mixed.getBytes(ISO_8859_1)))
        .extracting(Count::name)
        .containsExactly("Ã©", "é");
  }

  @Test
  void anotherScriptOrDamagedUtf8IsNotTakenForWindows1252() {
    Charset cyrillic = Charset.forName("windows-1251");
    byte[] russian = "name,total\nМосква,1".getBytes(cyrillic);
    for (byte[] bytes : List.of(russian, "name,total\nCafÃ© é,1".getBytes(ISO_8859_1))) {
      assertThatThrownBy(() -> read(Csv.of(Count.class), bytes))
          .hasMessageContaining("Set charset");
    }
    assertThat(read(Csv.of(Count.class).charset(cyrillic), russian))
        .containsExactly(new Count("Москва", 1));
  }

  @Test
  void whatNothingSettlesNamesItsOption() {
    String date = HEAD + "1,a,1,03/04/2024,1";
    assertRefused(CSV, date, "Line 2, column 4, field day", "dateOrder");
    assertThat(read(CSV.dateOrder(DateOrder.MONTH_FIRST), date).get(0).day())
        .isEqualTo("2024-03-04");
    String number = HEAD + "1,a,\"1,234\",,1";
    assertRefused(CSV, number, "field price", "decimalMark");
    assertRefused(CSV, (HEAD + "1,a,1.234,,1").replace(',', ';'), "decimalMark");
    assertThat(read(CSV.decimalMark(','), number).get(0).price()).isEqualTo("1.234");
    assertThat(read(CSV, number + "\n2,b,0.5,,1").get(0).price()).isEqualTo("1234");
    String year = HEAD + "1,a,1,25/12/49,1";
    assertRefused(CSV, year, "twoDigitYearsFrom");
    assertThat(read(CSV.twoDigitYearsFrom(1950), year).get(0).day()).isEqualTo("2049-12-25");
  }

  @Test
  void anInstantNeedsAnOffsetOrAZone() {
    Csv<Event> events = Csv.of(Event.class);
    Csv<Event> berlin = events.zone(ZoneId.of("Europe/Berlin"));
    assertRefused(events, "name,at\na,2024-07-01 12:00", "zone");
    assertRefused(berlin, "name,at\na,2024-10-27 02:30", "clocks");
    assertThat(read(berlin, "name,at\na,2024-07-01 12:00\nb,2024-07-01 11:00:00+01"))
        .extracting(Event::at)
        .containsOnly(Instant.parse("2024-07-01T10:00:00Z"));
  }

  @Test
  void aContradictionIsRefused() {
    assertRefused(
        CSV, HEAD + "1,a,1,25/12/2024,1\n2,b,1,12/25/2024,1", "Line 3", "earlier", "dateOrder");
    assertRefused(CSV, HEAD + "1,a,1.5,,1\n2,b,\"1,5\",,1", "Line 3", "earlier", "decimalMark");
  }

  @Test
  void aWholeNumberIsNeverRounded() {
    Csv<Count> counts = Csv.of(Count.class);
    assertThat(read(counts, "name,total\na,\"1,234\"").get(0).total()).isEqualTo(1234);
    Stream.of("1.5", "1.234", "2147483648", "1.2E+09", "-", "1e999999999")
        .forEach(bad -> assertRefused(counts, "name,total\na," + bad, "whole number"));
  }

  @Test
  void aMisspeltColumnIsNotReadAsNull() {
    String text = "id,item,paid\n1,a,1";
    assertRefused(CSV, text, "field item_name", "allowMissingColumns");
    assertThat(read(CSV.allowMissingColumns(), text))
        .containsExactly(new Sale(1L, null, null, null, true));
    assertThat(read(CSV.column("itemName", "item"), text))
        .containsExactly(new Sale(1L, "a", null, null, true));
    assertRefused(CSV, "id,price\n1,1", "field paid");
    assertRefused(CSV, "id,paid,Paid\n", "one column");
    assertRefused(CSV, "1,a,1,,1\n", "a header");
    assertThat(read(CSV, "")).isEmpty();
  }

  record Tag(Long id, String name) {}

  record Stock(String sku, String name, @Column(defaultValue = "1") Integer quantity) {}

  record Amount(BigDecimal amount) {}

  @Test
  void aTitleThatSpellsOneNameIsNotTheHeader() {
    Csv<Tag> tags = Csv.of(Tag.class);
    assertThat(read(tags, "Name:,Tag export\nid,name\n1,red")).containsExactly(new Tag(1L, "red"));
    assertThat(read(tags, "name\nred")).containsExactly(new Tag(null, "red"));
    assertThat(read(tags, "name\n" + "red\n".repeat(150))).hasSize(150);
    assertThat(
            tags.read(Mono.just(UTF_8.encode("name\n" + ("x".repeat(300_000) + "\n").repeat(5))))
                .count()
                .block())
        .isEqualTo(5);
  }

  @Test
  void aFailedExportLeavesTheEarlierFile(@TempDir Path folder) throws IOException {
    Path file = Files.writeString(folder.resolve("sales.csv"), "earlier");
    Flux<Sale> failing =
        Flux.fromIterable(SALES).concatWith(Mono.error(new IllegalStateException()));
    StepVerifier.create(CSV.write(failing, file)).verifyError(IllegalStateException.class);
    assertThat(file).hasContent("earlier");
    assertThat(folder.toFile().list()).containsExactly("sales.csv");
    assertThat(
            CSV.write(Flux.fromIterable(SALES), file)
                .thenMany(CSV.read(file))
                .collectList()
                .block())
        .isEqualTo(SALES);
  }

  @Test
  void aDefaultDoesNotHideAMisspeltColumn() {
    assertRefused(
        Csv.of(Stock.class), "sku,name,qty\nA,Tea,12", "field quantity", "allowMissingColumns");
    assertThat(read(Csv.of(Stock.class), "sku,name\nA,Tea"))
        .containsExactly(new Stock("A", "Tea", 1));
  }

  @Test
  void aPlainNameWinsOverOneWithMarks() {
    assertThat(read(Csv.of(Count.class), "total %,name,total,total #\n1,a,2,3"))
        .containsExactly(new Count("a", 2));
    assertThat(
            JsonLines.of(Tag.class)
                .read(Mono.just(UTF_8.encode("{\"_id\":\"65a\",\"id\":1}")))
                .blockLast())
        .isEqualTo(new Tag(1L, null));
    assertThat(
            JsonLines.of(Tag.class)
                .column("id", "_id")
                .read(Mono.just(UTF_8.encode("{\"_id\":2}")))
                .blockLast())
        .isEqualTo(new Tag(2L, null));
  }

  @Test
  void oneColumnIsNoEvidenceOfADecimalPoint() {
    Csv<Amount> amounts = Csv.of(Amount.class);
    assertRefused(amounts, "amount\n1.234\n980", "decimalMark");
    Amount written = new Amount(new BigDecimal("1.234"));
    assertThat(amounts.read(amounts.write(Mono.just(written))).blockLast()).isEqualTo(written);
  }

  @Test
  void aTrailingDelimiterDoesNotHideAShiftedRow() {
    assertRefused(
        Csv.of(Stock.class), "sku,quantity,name,\nA,1,Smith, John,", "cells as in the header");
  }

  @Test
  void badRecordsGoToTheHandlerInOrder() {
    String text =
        HEAD
            + "1,\"two\nlines\",1,01/02/2024,1\n2,b,secret,,1\n3,c\n4,d,1,,1,more\n5,\"e\"x,1,,1\n6,f,1,,\n7,g,1,,0\n8,\"open";
    List<BadRecord> bad = new ArrayList<>();
    assertThat(
            CSV.onBadRecord(bad::add)
                .read(Texts.cut(text.getBytes(UTF_8), 3))
                .map(Sale::id)
                .collectList()
                .block())
        .containsExactly(7L);
    assertThat(bad)
        .extracting(each -> each.reason().line())
        .containsExactly(2L, 4L, 5L, 6L, 7L, 8L, 10L);
    assertThat(bad.get(1).text()).isEqualTo("2,b,secret,,1");
    assertThat(bad.get(1).reason()).hasMessage("Line 4, column 3, field price: expected a number.");
  }

  @Test
  void anyLineEndWithinQuotesCountsAsALine() {
    assertRefused(Csv.of(Count.class), "name,total\n\"a\rb\nc\r\nd\",1\ne,x", "Line 6,");
  }

  @Test
  void aDoubtHoldsOnlySoManyRows() {
    Flux<ByteBuffer> endless =
        Flux.just(HEAD)
            .concatWith(Flux.just("1,a,1,03/04/2024,1\n".repeat(100)).repeat())
            .map(UTF_8::encode);
    StepVerifier.create(CSV.read(endless))
        .verifyErrorSatisfies(e -> assertThat(e).hasMessageContainingAll("Line 2,", "dateOrder"));
  }
}
