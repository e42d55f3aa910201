package dev.sluice.documents.tables;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sluice.Database;
import dev.sluice.documents.Csv;
import dev.sluice.documents.DateOrder;
import dev.sluice.documents.DocumentException;
import dev.sluice.error.ConstraintException;
import dev.sluice.mapping.Kind;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.NullUnmarked;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import reactor.core.publisher.Mono;

@NullUnmarked
class TableImportTest {
  private static final RowFormat CSV = RowFormat.csv();

  @Test
  void aFileGoesIntoANewTableAndBack(@TempDir Path folder) throws IOException {
    Path file = Files.writeString(folder.resolve("in.csv"), "Name,Zip\nTea,01234\n");
    Path copy = folder.resolve("out.jsonl");
    try (Scratch scratch = new Scratch("h2")) {
      Database db = scratch.db;
      // snippet: tables
      Mono<ImportResult> imported =
          TableImport.into(db, "shop").create().load(ImportSource.of(file), RowFormat.csv());
      Mono<Void> exported = TableExport.ofTable(db, "shop").write(RowFormat.jsonLines(), copy);
      // end snippet
      assertThat(imported.block().stored()).isOne();
      exported.block();
      assertThat(copy).hasContent("{\"name\":\"Tea\",\"zip\":\"01234\"}");
    }
  }

  @Test
  void aPlanShowsFieldsAndFaultsAndWritesNothing(@TempDir Path folder) throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("in.csv"), "id;name;colour\nx;a;red\n2;long;red\n3;b;red\ny;c;red\n");
    try (Scratch scratch = new Scratch("h2")) {
      scratch.run("create table shop (id int, name varchar(3), stock int)");
      Database db = scratch.db;
      // snippet: tables-plan
      RowFormat format = mappings -> Csv.of(Object[].class, mappings).decimalMark(',');
      Mono<ImportPlan> plan = TableImport.into(db, "shop").plan(ImportSource.of(file), format);
      Mono<List<String>> unknown = plan.map(ImportPlan::unknownFields);
      Mono<ImportCheck> checked = plan.flatMap(matched -> matched.check(2));
      // end snippet
      assertThat(unknown.block()).containsExactly("colour");
      assertThat(plan.block().absentColumns()).containsExactly("stock");
      ImportCheck check = checked.block();
      assertThat(List.of(check.records(), check.faulty())).containsExactly(4L, 3L);
      assertThat(check.firstFaults())
          .extracting(Throwable::getMessage)
          .containsExactly(
              "Line 2, column 1, field id: expected a whole number of 32 bits.",
              "Record 2, field name: expected at most 3 characters.");
      scratch.run("alter table shop alter column stock set not null");
      assertThat(checked.block().firstFaults().get(1))
          .hasMessage("Record 2, field stock: expected a value.");
      assertThat(scratch.number("select count(*) from shop")).isZero();
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"h2", "postgresql"})
  void aNewTableHasTypesThatFitEveryValue(String kind) {
    Map<String, Kind> cases = new LinkedHashMap<>();
    cases.put("1|-2|", Kind.INTEGER);
    cases.put("1|2|2147483648", Kind.BIGINT);
    cases.put("1|2.50|99999999999999999999", Kind.DECIMAL);
    cases.put("1|2|007", Kind.TEXT);
    cases.put("1|2|+4912", Kind.TEXT);
    cases.put("1|2|12E3", Kind.TEXT);
    cases.put("1|2|NA", Kind.TEXT);
    cases.put("10.100.100.100|1|2", Kind.TEXT);
    cases.put("true|FALSE|", Kind.BOOLEAN);
    cases.put("2024-02-03|2024-12-31|", Kind.DATE);
    cases.put("2024-02-03|2024-02-30|", Kind.TEXT);
    cases.put("03/04/2024|05/06/2024|", Kind.TEXT);
    cases.put("03/04/2024|05/06/24|", Kind.TEXT);
    cases.put("2024-02-03|2024-02-03 04:05:06|", Kind.DATE_TIME);
    cases.put("2024-02-03T04:05:06Z|2024-02-03 04:05+01|", Kind.INSTANT);
    cases.put("2024-02-03T04:05:06Z|2024-02-03 04:05|", Kind.TEXT);
    cases.put("04:05:06.123456789||", Kind.TEXT);
    cases.put("04:05:06||", Kind.TIME);
    cases.put("123e4567-e89b-12d3-a456-426614174000||", Kind.UUID);
    cases.put("[1]|{}|", Kind.JSON);
    cases.put("[1]|[a]|", Kind.TEXT);
    cases.put("||", Kind.TEXT);
    StringBuilder csv = new StringBuilder();
    csv.append(IntStream.range(0, cases.size()).mapToObj(i -> "c" + i).collect(joining(",")));
    for (int row : List.of(0, 1, 2)) {
      csv.append('\n');
      csv.append(
          cases.keySet().stream().map(all -> all.split("\\|", -1)[row]).collect(joining(",")));
    }
    try (Scratch scratch = new Scratch(kind)) {
      Scratch.load(TableImport.into(scratch.db, "made").create(), csv.toString(), CSV);
      assertThat(scratch.info("made").columns())
          .extracting(column -> column.type().sqlType().kind())
          .containsExactlyElementsOf(cases.values());
      assertThat(scratch.number("select count(*) from made where c3 = '007' and c1 > 2147483647"))
          .isOne();
    }
  }

  @Test
  void aTableIsMadeFromEveryFormatAndTakesItsFileAgain() {
    Map<String, String> files =
        Map.of(
            "csv", "Prices\n\nUnit Price;zipCode;Day\n1,5;01;2024-02-30\n2;02;\n",
            "jsonl",
                "{\"Unit Price\":1.5,\"zipCode\":\"01\"}\n{\"zipCode\":\"02\",\"Day\":\"2024-02-30\"}",
            "xml",
                "<a><b UnitPrice='1.5'><zipCode>01</zipCode></b><b><Day>2024-02-30</Day></b></a>");
    try (Scratch scratch = new Scratch("h2")) {
      files.forEach(
          (name, text) -> {
            TableImport load = TableImport.into(scratch.db, "other." + name).create();
            Scratch.load(load, text, Scratch.format(name));
            Scratch.load(load, text, Scratch.format(name));
            assertThat(scratch.info("other." + name).columns())
                .extracting(column -> column.name() + " " + column.type().sqlType().kind())
                .containsExactly("unit_price DECIMAL", "zip_code TEXT", "day TEXT");
            assertThat(
                    scratch.number(
                        "select count(*) from other.%s where unit_price = 1.5 and zip_code = '01'"
                            .formatted(name)))
                .isEqualTo(2);
          });
      Scratch.load(
          TableImport.into(scratch.db, "nested").create().asText(List.of("id")),
          "{\"id\":1,\"at\":{\"x\":[1]}}",
          RowFormat.jsonLines());
      assertThat(Scratch.text(TableExport.ofTable(scratch.db, "nested"), RowFormat.jsonLines()))
          .isEqualTo("{\"id\":\"1\",\"at\":{\"x\":[1]}}\n");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"h2", "postgresql"})
  void aRowMayReferToALaterOne(String kind) {
    try (Scratch scratch = new Scratch(kind)) {
      scratch.run("create table staff (id int primary key, boss int references staff)");
      String csv =
          IntStream.range(1, 12_000)
              .mapToObj(id -> id + ",12000\n")
              .collect(joining("", "id,boss\n", "12000,\n"));
      TableImport load = TableImport.into(scratch.db, "staff");
      assertThatThrownBy(() -> Scratch.load(load, "id,boss\n1,2\n", CSV))
          .isInstanceOf(ConstraintException.class);
      assertThat(Scratch.load(load, csv, CSV).stored()).isEqualTo(12_000);
      assertThat(scratch.csv("staff")).isEqualTo(csv);
    }
  }

  @Test
  void valuesThatNoKindHoldsAreRefusedUnlessTheyTravelAsText() {
    try (Scratch scratch = new Scratch("postgresql")) {
      scratch.run(
          "create table odd (n numeric, grid int[], t time, spans interval[])",
          "create table twin (like odd)",
          "insert into odd values ('NaN', '{{1,2},{3,4}}', '24:00', '{1 mon}')");
      List<String> all = List.of("n", "grid", "t", "spans");
      TableExport export = TableExport.ofTable(scratch.db, "odd");
      for (String typed : all) {
        List<String> others = all.stream().filter(name -> !name.equals(typed)).toList();
        assertThatThrownBy(() -> Scratch.text(export.asText(others), CSV))
            .hasMessageContainingAll(typed + " ", "Name the column in asText.");
      }
      for (String name : List.of("csv", "jsonl", "xml")) {
        RowFormat format = Scratch.format(name);
        Scratch.load(
            TableImport.into(scratch.db, "twin").asText(all),
            Scratch.text(export.asText(all), format),
            format);
      }
      assertThat(scratch.number("select count(*) from odd, twin where odd::text = twin::text"))
          .isEqualTo(3);
    }
  }

  @Test
  void datesInDoubtAreDatesOnceTheirOrderIsSettled() {
    RowFormat dayFirst =
        mappings -> Csv.of(Object[].class, mappings).dateOrder(DateOrder.DAY_FIRST);
    try (Scratch scratch = new Scratch("h2")) {
      Scratch.load(TableImport.into(scratch.db, "a").create(), "born\n03/04/2024\n", dayFirst);
      Scratch.load(
          TableImport.into(scratch.db, "b").create(), "born\n03/04/2024\n4/25/2024\n", CSV);
      assertThat(scratch.csv("a")).isEqualTo("born\n2024-04-03\n");
      assertThat(scratch.csv("b")).isEqualTo("born\n2024-03-04\n2024-04-25\n");
    }
  }

  @Test
  void xmlSpellsAwkwardNamesAndNamesAColumnThatIsAlwaysNull() {
    try (Scratch scratch = new Scratch("h2")) {
      scratch.run(
          "create table a (\"Unit Price\" int, b int)",
          "insert into a values (1, null), (2, null)");
      assertThat(Scratch.text(TableExport.ofTable(scratch.db, "a"), RowFormat.xml()))
          .containsIgnoringWhitespaces(
              "<Unit_x0020_Price>1</Unit_x0020_Price></row>",
              "<Unit_x0020_Price>2</Unit_x0020_Price><b xsi:nil=\"true\"/></row>");
    }
  }

  @Test
  void nanosecondsAndAnArraysBoundsAreKeptOnlyAsText() {
    try (Scratch h2 = new Scratch("h2");
        Scratch postgres = new Scratch("postgresql")) {
      h2.run(
          "create table a (v timestamp(9))",
          "insert into a values '2024-01-01 00:00:00.123456789'");
      postgres.run("create table a (v int[])", "insert into a values ('[0:0]={5}')");
      assertThat(h2.csv("a")).endsWith(".123456\n");
      assertThat(postgres.csv("a")).endsWith("[5]\n");
      for (Scratch each : List.of(h2, postgres)) {
        List<String> column = List.of("v");
        String text = Scratch.text(TableExport.ofTable(each.db, "a").asText(column), CSV);
        Scratch.load(TableImport.into(each.db, "a").asText(column), text, CSV);
        assertThat(each.number("select count(*) from a group by v")).isEqualTo(2);
      }
    }
  }

  @Test
  void anArrayOfJsonOnH2IsExportedButNotLoaded() {
    try (Scratch scratch = new Scratch("h2")) {
      scratch.run("create table a (v json array)", "insert into a values array[JSON '{}']");
      String text = scratch.csv("a");
      assertThatThrownBy(() -> Scratch.load(TableImport.into(scratch.db, "a"), text, CSV))
          .hasMessageContaining("is an array of JSON");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"h2", "postgresql"})
  void anExportIsUpsertedIntoItsOwnTable(String kind) {
    try (Scratch scratch = new Scratch(kind)) {
      scratch.run(
          "create table a (id int generated always as identity primary key, n int, twice int generated always as (n * 2)%s)"
              .formatted(scratch.postgres ? " stored" : ""),
          "insert into a (n) values (1), (2)");
      String text = scratch.csv("a");
      scratch.run("delete from a where id = 1", "update a set n = 9");
      Scratch.load(TableImport.into(scratch.db, "a").upsert(), text, CSV);
      assertThat(scratch.csv("a")).isEqualTo(text);
    }
  }

  @Test
  void durationsAreReadAsTheyHaveAlwaysBeenWritten() {
    try (Scratch scratch = new Scratch("postgresql")) {
      scratch.run("create table waits (id int primary key, span interval)");
      TableImport load = TableImport.into(scratch.db, "waits");
      Scratch.load(load, "id,span\n1,PT-1H-30M-0.5S\n2,pt25h\n3,NULL\n", CSV);
      Scratch.load(
          load, "<rows><row><id>4</id><span>-PT1H30M0.5S</span></row></rows>", RowFormat.xml());
      assertThat(scratch.csv("waits"))
          .isEqualTo("id,span\n1,PT-1H-30M-0.5S\n2,PT25H\n3,\n4,PT-1H-30M-0.5S\n");
    }
  }

  @Test
  void onlyADocumentWithoutRecordsMayNameNoColumn() {
    try (Scratch scratch = new Scratch("h2")) {
      scratch.run("create table genre (id int, name varchar)");
      TableImport load = TableImport.into(scratch.db, "genre");
      for (String xml : List.of("<genre id='1'/>", "<a><genre><x>1</x></genre></a>")) {
        assertThatThrownBy(() -> Scratch.load(load, xml, RowFormat.xml()))
            .hasMessageContaining("no record that names a column of genre");
      }
      assertThatThrownBy(() -> Scratch.load(load, "{\"x\":1}", RowFormat.jsonLines()))
          .hasMessageContaining("It has: x.");
      assertThatThrownBy(() -> Scratch.load(load, "{", RowFormat.jsonLines()))
          .isInstanceOf(DocumentException.class);
    }
  }

  @Test
  void aMixtureOfElementsIsNeverStoredInOneTable() {
    String xml = "<Data><Genre><name>g</name></Genre><Artist><name>a</name></Artist></Data>";
    try (Scratch scratch = new Scratch("h2")) {
      scratch.run("create table genre (name varchar)", "create table other (name varchar)");
      Scratch.load(TableImport.into(scratch.db, "genre"), xml, RowFormat.xml());
      assertThat(scratch.csv("genre")).isEqualTo("name\ng\n");
      TableImport other = TableImport.into(scratch.db, "other").onRefused(record -> {});
      assertThatThrownBy(() -> Scratch.load(other, xml, RowFormat.xml()))
          .hasMessageContaining("Genre");
      assertThat(scratch.csv("other")).isEqualTo("name\n");
    }
  }

  @Test
  void aSequenceThatMayNotBeMovedDoesNotFailTheLoad() {
    try (Scratch scratch = new Scratch("h2")) {
      scratch.run("create table item (id int generated always as identity)");
      try (ImportSource source = Scratch.source("id\n5\n")) {
        Mono<ImportResult> load = TableImport.into(scratch.db, "item").load(source, CSV);
        assertThat(scratch.db.inTransaction(load).block().sequenceFault())
            .hasMessageContaining("open transaction");
      }
      assertThat(scratch.csv("item")).isEqualTo("id\n5\n");
    }
  }

  @Test
  void aTypeWithoutTextIsRefusedBeforeItIsWritten() {
    try (Scratch scratch = new Scratch("h2")) {
      scratch.run("create table odd (id int, pair row(a int))");
      assertThatThrownBy(() -> scratch.csv("odd"))
          .hasMessageContaining("Column pair is of type ROW");
      assertThat(Scratch.load(TableImport.into(scratch.db, "odd"), "id\n1\n", CSV).stored())
          .isOne();
    }
  }
}
