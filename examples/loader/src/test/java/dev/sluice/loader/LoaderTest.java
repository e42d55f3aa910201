package dev.sluice.loader;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.Database;
import dev.sluice.catalog.Catalog;
import dev.sluice.catalog.TableInfo;
import dev.sluice.conformance.TestData;
import dev.sluice.documents.Csv;
import dev.sluice.documents.JsonLines;
import dev.sluice.local.LocalPostgres;
import dev.sluice.mapping.Table;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import org.jspecify.annotations.NullUnmarked;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@NullUnmarked
class LoaderTest {
  record Result(int code, String out, String err) {}

  @Table("loader_test")
  record Runway(
      Long id,
      int airportRef,
      String airportIdent,
      Integer lengthFt,
      Integer widthFt,
      String surface,
      boolean lighted,
      boolean closed,
      String leIdent,
      Double leLatitudeDeg,
      Double leLongitudeDeg,
      Integer leElevationFt,
      Double leHeadingDegt,
      Integer leDisplacedThresholdFt,
      String heIdent,
      Double heLatitudeDeg,
      Double heLongitudeDeg,
      Integer heElevationFt,
      Double heHeadingDegt,
      Integer heDisplacedThresholdFt) {}

  private static final String TABLE = "loader_test";

  @TempDir Path folder;
  private String url;
  private Database db;
  private byte[] input = {};

  @AfterEach
  void dropTable() {
    if (db != null) {
      db.sql("drop table " + TABLE).execute().block();
      db.close();
    }
  }

  /** The data is OurAirports', by David Megginson and contributors. */
  @ParameterizedTest
  @ValueSource(strings = {"h2", "postgresql"})
  @Tag("long")
  void runwaysLoadAndExportToEqualRows(String database) throws IOException {
    Path file = TestData.file("ourairports/runways.csv");
    connect(database).schema().create(Runway.class).block();
    assertThat(run("load", file, TABLE).err).contains("Rows stored: 48184.");
    Path copy = folder.resolve("copy.csv");
    assertThat(run("export", TABLE, "-o", copy).code).isZero();
    Csv<Runway> csv = Csv.of(Runway.class);
    List<Runway> original =
        csv.read(file).collectSortedList((a, b) -> a.id.compareTo(b.id)).block();
    assertThat(csv.read(copy).collectList().block()).hasSize(48_184).isEqualTo(original);
    Path xml = folder.resolve("copy.xml");
    run("export", TABLE, "-o", xml);
    db.sql("delete from " + TABLE).execute().block();
    assertThat(run("load", xml, TABLE).err).contains("Rows stored: 48184.");
    assertThat(run("export", TABLE).out).isEqualTo(Files.readString(copy));
  }

  @ParameterizedTest
  @ValueSource(strings = {"h2", "postgresql"})
  void absentColumnsKeepTheirDefaultsAndValues(String database) throws IOException {
    create(
        database,
        "id int primary key, name varchar(9), stock int default 7 not null, tags int array");
    assertThat(run("load", file("a.csv", "ID;Name;Tags\n1;Tea;[1,2]\n"), TABLE).err)
        .contains("Not in the file: stock.");
    assertThat(
            run(
                    "load",
                    file("b.jsonl", "{\"id\":1,\"stock\":8}\n{\"id\":2,\"stock\":9}"),
                    TABLE,
                    "--upsert")
                .code)
        .isZero();
    assertThat(run("export", TABLE).out)
        .isEqualTo("id,name,stock,tags\r\n1,Tea,8,\"[1,2]\"\r\n2,,9,\r\n");
    assertThat(
            run(
                    "export",
                    "--format=jsonl",
                    "--query",
                    "select name as \"n\", stock as \"s\" from loader_test order by id desc")
                .out)
        .isEqualTo("{\"n\":null,\"s\":9}\n{\"n\":\"Tea\",\"s\":8}\n");
  }

  @ParameterizedTest
  @ValueSource(strings = {"h2", "postgresql"})
  void aCellIsPrintedAsBase64OrHex(String database) throws IOException {
    create(database, "id int primary key, data bytea");
    run("load", file("a.csv", "id,data\n1,SGk=\n2,\n"), TABLE);
    assertThat(run("cell", TABLE, "data", 1)).isEqualTo(new Result(0, "SGk=\n", ""));
    assertThat(run("cell", TABLE, "data", 1, "--hex").out).contains("48 69", "|Hi|");
    assertFails(run("cell", TABLE, "data", 2), "is null");
    assertFails(run("cell", TABLE, "data", 3), "No row");
    assertFails(run("cell", TABLE, "id", 1), "not binary");
  }

  @ParameterizedTest
  @ValueSource(strings = {"h2", "postgresql"})
  void xmlIsLoadedFromAPathAndExported(String database) throws IOException {
    create(
        database, "id int primary key, unit_name varchar(9), stock int default 7, tags int array");
    Path rejects = folder.resolve("rejects.jsonl");
    Path file =
        file(
            "a.xml",
            "<shop><name>x</name><goods><good ID='1'/><good id='x'><a/></good><good><id>2</id><unitName>&lt;</unitName><tags><item>5</item></tags></good></goods></shop>");
    assertThat(run("load", file, TABLE, "--at=//good", "--rejects", rejects).err)
        .contains("Not in the file: stock.", "Rows stored: 2. Rejected: 1.");
    assertThat(Files.readString(rejects)).contains("<good id='x'><a/></good>");
    assertThat(run("export", TABLE, "--format=xml").out)
        .containsIgnoringWhitespaces(
            "<row><id>1</id><stock>7</stock></row><row><id>2</id><unit_name>&lt;</unit_name><stock>7</stock><tags><item>5</item></tags></row></rows>");
    assertThat(run("export", "--query", "select id, stock from loader_test where id < 0;").out)
        .isEqualTo("id,stock\r\n");
  }

  @Test
  void aResumedLoadListsEachRejectOnce() throws IOException {
    create("h2", "id int primary key, amount int");
    Path rejects = folder.resolve("rejects.jsonl");
    Path file = file("a.csv", "id,amount\n1,x\n2,2\n3,y\n4,4\n");
    assertFails(
        run("load", file, TABLE, "--resume=a", "--rejects", rejects, "--max-rejects=1"),
        "--max-rejects");
    assertThat(run("load", file, TABLE, "--resume=a", "--rejects", rejects).code).isEqualTo(3);
    assertThat(
            JsonLines.of(Rejects.Reject.class)
                .read(rejects)
                .map(Rejects.Reject::record)
                .collectList()
                .block())
        .containsExactly("1,x", "3,y");
    assertThat(run("export", TABLE).out).isEqualTo("id,amount\r\n2,2\r\n4,4\r\n");
  }

  @Test
  void rejectsGoToAFile() throws IOException {
    create("h2", "id int primary key, amount int");
    Path rejects = folder.resolve("rejects.jsonl");
    Path file = file("a.csv", "id,amount\n1,1\n2,x\n1,3\n4,4\n");
    Result result = run("load", file, TABLE, "--rejects", rejects);
    assertThat(result.code).isEqualTo(3);
    assertThat(result.err).contains("Rows stored: 2. Rejected: 2.");
    assertThat(
            JsonLines.of(Rejects.Reject.class)
                .read(rejects)
                .map(Rejects.Reject::record)
                .collectList()
                .block())
        .containsExactly("2,x", "{\"id\":1,\"amount\":3}");
    assertFails(run("load", file, TABLE, "--rejects", rejects, "--max-rejects=1"), "--max-rejects");
    assertFails(run("load", file, TABLE, "--rejects", file), "being loaded");
  }

  @Test
  void aPlainLoadIsAtomicAndANamedOneResumes() throws IOException {
    create("h2", "id int, amount int");
    Path file = file("a.csv", "id,amount\n1,1\n2,x\n3,3\n");
    assertFails(run("load", file, TABLE), "Line 3, column 2, field amount");
    assertThat(run("export", TABLE).out).isEqualTo("id,amount\r\n");
    assertFails(run("load", file, TABLE, "--resume=a"), "done before that: 1.");
    file("a.csv", "id,amount\n1,1\n2,2\n3,3\n");
    assertThat(run("load", file, TABLE, "--resume=a").err).contains("Rows stored: 2.");
    assertThat(run("export", TABLE).out).isEqualTo("id,amount\r\n1,1\r\n2,2\r\n3,3\r\n");
  }

  @Test
  void aMistakeGetsOneLine() throws IOException {
    create("h2", "id int, born date");
    Path file = file("a.csv", "id,born\n1,03/04/2024\n");
    assertFails(run("load", file, TABLE), "Set --date-order");
    assertFails(run("load", file, "nothing"), "no table nothing");
    assertFails(run("load", file, TABLE, "--upsert"), "primary key");
    assertFails(run("load", folder.resolve("absent.csv"), TABLE), "no file");
    assertThat(run("load", file, TABLE, "--date-order=day_first").code).isZero();
    assertThat(run("load", "--wrong").code).isEqualTo(2);
    assertThat(run("load", "--help").out).contains("--resume", "Exit codes");
  }

  @ParameterizedTest
  @ValueSource(strings = {"csv", "jsonl", "xml"})
  void itWorksInAPipe(String format) throws IOException {
    create("h2", "id int primary key, tags varchar array, title varchar");
    db.sql(
            "insert into loader_test select x, array['a, b', 'c'], 'Title ' || x from system_range(1, 3000)")
        .execute()
        .block();
    String before = run("export", TABLE).out;
    input =
        run("export", "--query", "select * from " + TABLE, "-o", "-", "--format", format)
            .out
            .getBytes(UTF_8);
    assertThat(input.length).isGreaterThan(1 << 16);
    db.sql("delete from " + TABLE).execute().block();
    assertThat(run("load", "-", TABLE, "--format", format).err)
        .isEqualToIgnoringNewLines("Rows stored: 3000. Rejected: 0.");
    assertThat(run("export", TABLE).out).isEqualTo(before);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          a.tsv.gz   | --format=csv   | id\\tamount\\ttags\\r\\n1\\t
          a.jsonl.gz | --max-depth=9  | {"id":1,
          a.xml.gz   | --max-depth=9  | <?xml
          a.json     | --json-array   | [
          a.csv      | --no-header    | 1,-2.50,
          a.csv      | --columns=tags,,id,amount | "[3,4]",,1,
          a.csv      | --for-copy     | id,amount,tags\\r\\n1,-2.50,"{
          """)
  void aFormIsChosenByNameOrFlagAndLoadsBack(String name, String flag, String start)
      throws IOException {
    create("h2", "id int, amount numeric(4, 2), tags int array");
    Path file = folder.resolve(name);
    assertThat(run("export", TABLE, "-o", file, flag).code).isZero();
    assertThat(run("load", file, TABLE, flag).err).contains("Rows stored: 0.");
    run("load", file("in.csv", "id,amount,tags\n1,-$2.50,\"{3,4}\"\n"), TABLE, "--currency-signs");
    assertThat(run("export", TABLE, "-o", file, flag).code).isZero();
    try (InputStream raw = Files.newInputStream(file);
        InputStream plain = name.endsWith(".gz") ? new GZIPInputStream(raw) : raw) {
      assertThat(new String(plain.readAllBytes(), UTF_8).replace("\r", ""))
          .startsWith(start.translateEscapes().replace("\r", ""));
    }
    assertThat(run("load", file, TABLE, flag).code).isZero();
    assertThat(run("export", TABLE).out.lines().skip(1))
        .containsExactly("1,-2.50,\"[3,4]\"", "1,-2.50,\"[3,4]\"");
  }

  @Test
  void aTableIsMadeFromAFileWithNoHeader() throws IOException {
    create("h2", "id int");
    Path file = file("a.csv", "1;Tea\n2;Rye\n");
    assertFails(run("load", file("b.csv", "1,2\n"), "a", "--create"), "Set --no-header");
    run("load", file, "a", "--create", "--no-header");
    run("load", file, "b", "--create", "--columns=id,name");
    assertThat(run("export", "a").out).isEqualTo("column_1,column_2\r\n1,Tea\r\n2,Rye\r\n");
    assertThat(run("export", "b").out).isEqualTo("id,name\r\n1,Tea\r\n2,Rye\r\n");
  }

  @Test
  void h2ReachesANameQuotedInLowerCaseIfItIgnoresCase() throws IOException {
    create("h2", "id int primary key, \"order\" int");
    assertFails(run("export", TABLE), "Check its name. If it was quoted in lower case");
    db.close();
    url += ";CASE_INSENSITIVE_IDENTIFIERS=TRUE";
    db = Database.connect(url);
    run("load", file("a.csv", "id,order\n1,2\n"), TABLE);
    assertThat(run("export", TABLE).out).isEqualTo("id,order\r\n1,2\r\n");
  }

  @Test
  void aDryRunShowsTheTableAndTheFaultsAndWritesNothing() throws IOException {
    create("h2", "id int, amount int");
    Path rejects = folder.resolve("rejects.jsonl");
    Path file = file("a.csv", "id,amount,Zip Code\n1,x,01\n2,2,02\n");
    Result existing = run("load", file, TABLE, "--dry-run", "--rejects", rejects);
    assertThat(existing.code).isEqualTo(1);
    assertThat(existing.err).contains("Not in the table, and so not stored: Zip Code.");
    assertThat(existing.out.lines())
        .containsExactly(
            "Table public.loader_test:",
            "  id INTEGER",
            "  amount INTEGER",
            "Line 2, column 2, field amount: expected a whole number of 32 bits.",
            "Records: 2. With a fault: 1. Nothing was written.");
    Result fresh = run("load", file, "fresh", "--create", "--dry-run");
    assertThat(fresh.code).isZero();
    assertThat(fresh.out).contains("New table fresh:", "id integer", "zip_code text");
    assertThat(rejects).doesNotExist();
    assertThat(run("export", TABLE).out).isEqualTo("id,amount\r\n");
    assertFails(run("export", "fresh"), "no table fresh");
    assertThat(run("load", file, "fresh", "--create").code).isZero();
    assertThat(run("export", "fresh").out).isEqualTo("id,amount,zip_code\r\n1,x,01\r\n2,2,02\r\n");
  }

  @Test
  void messagesSpeakOfTheLoadersOwnOptions() throws IOException {
    create("h2", "id int not null, tags int array, \"Łódź\" int");
    Map<String, String> expected =
        Map.of(
            "a.csv:x,y\n1,2\n", "set --delimiter to read another, or --no-header if",
            "b.xml:<a><b><id>x</id></b></a>", ", field id: expected a whole number",
            "c.xml:<a><b><id>1</id></b><b>text</b></a>", "an element for each column",
            "d.xml:<a><b><id>1</id><tags>1</tags></b></a>", "rather than text.",
            "e.xml:<a><b><id>1</id></b><c><id>2</id></c></a>", "with --at, as in /a/",
            "f.xml:<a><b><id>1</id></b><b><z>2</z></b></a>", "with --at.",
            "g.xml:<a><b><id>1</id></b><b><tags/></b></a>", "Loading loader_test, within");
    for (Map.Entry<String, String> each : expected.entrySet()) {
      String[] named = each.getKey().split(":", 2);
      assertThat(run("load", file(named[0], named[1]), TABLE).err)
          .contains(each.getValue())
          .doesNotContain("Object[]", "@Xml", "allowMissing", "at(");
    }
    Path latin2 = Files.write(folder.resolve("h.csv"), "id,Łódź\n1,2\n".getBytes("ISO-8859-2"));
    assertThat(run("load", latin2, TABLE).err).contains("looks garbled. Set --charset");
    assertThat(run("load", latin2, TABLE, "--charset=ISO-8859-2").err).doesNotContain("garbled");
  }

  /** The data is Luis Rocha's Chinook. */
  @Test
  @Tag("long")
  void chinookGoesToH2AndBackEqual() throws IOException {
    String script = Files.readString(TestData.file("chinook/Chinook_PostgreSql.sql"));
    String first = LocalPostgres.freshDatabase();
    String second = LocalPostgres.freshDatabase();
    String h2 = "r2dbc:h2:file:///" + folder.resolve("db").toUri().getRawPath();
    try (Database original = Database.connect(first);
        Database copy = Database.connect(second)) {
      original
          .sql(script.substring(script.indexOf('\n', script.indexOf("\\c "))))
          .execute()
          .block();
      for (List<String> way : List.of(List.of(first, h2), List.of(h2, second))) {
        url = way.get(0);
        assertThat(run("copy", "--to", way.get(1)).err).contains("Tables copied: 11. Rows: 15607.");
      }
      Catalog copied = copy.schema().inspect().block();
      for (TableInfo table : original.schema().inspect().block().tables()) {
        assertThat(copied.table(table.name().name())).contains(table);
        String rows = "select t::text from " + table.name() + " t order by 1";
        assertThat(copy.sql(rows).as(String.class).all().collectList().block())
            .isEqualTo(original.sql(rows).as(String.class).all().collectList().block());
      }
    }
  }

  @Test
  void theBarIsDrawnOnlyOnATerminal() {
    StringWriter shown = new StringWriter();
    for (boolean terminal : List.of(false, true)) {
      try (ProgressBar bar = new ProgressBar(new PrintWriter(shown), 10, terminal)) {
        bar.advance(5);
      }
    }
    assertThat(shown.toString())
        .isEqualTo("\r[" + "#".repeat(20) + " ".repeat(20) + "]  50%" + System.lineSeparator());
  }

  private Database connect(String database) throws IOException {
    url =
        database.equals("h2")
            ? "r2dbc:h2:file:///" + folder.resolve("db").toUri().getRawPath()
            : LocalPostgres.freshDatabase();
    db = Database.connect(url);
    return db;
  }

  private void create(String database, String columns) throws IOException {
    connect(database).sql("create table " + TABLE + " (" + columns + ")").execute().block();
  }

  private Path file(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text);
  }

  private Result run(Object... arguments) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    StringWriter err = new StringWriter();
    String[] all =
        Stream.concat(Stream.of(arguments).map(Object::toString), Stream.of("--url=" + url))
            .toArray(String[]::new);
    int code = Loader.run(new ByteArrayInputStream(input), out, new PrintWriter(err, true), all);
    return new Result(code, out.toString(UTF_8), err.toString());
  }

  private static void assertFails(Result result, String message) {
    assertThat(result.err).contains(message).hasLineCount(1);
    assertThat(result.code).isEqualTo(1);
  }
}
