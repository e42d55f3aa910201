package dev.sluice.loader;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.Database;
import dev.sluice.conformance.TestData;
import dev.sluice.documents.Csv;
import dev.sluice.documents.JsonLines;
import dev.sluice.local.LocalPostgres;
import dev.sluice.mapping.Table;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.NullUnmarked;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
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
    int code = Loader.run(out, new PrintWriter(err, true), all);
    return new Result(code, out.toString(UTF_8), err.toString());
  }

  private static void assertFails(Result result, String message) {
    assertThat(result.err).contains(message).hasLineCount(1);
    assertThat(result.code).isEqualTo(1);
  }
}
