package dev.sluice.loader;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.Database;
import dev.sluice.conformance.TestData;
import dev.sluice.local.LocalPostgres;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.UUID;
import java.util.stream.Stream;
import org.jspecify.annotations.NullUnmarked;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Untidy files, each of whose cells is stored, refused or reported. */
@NullUnmarked
class NoLostCellTest {
  private record Result(int code, String out, String err) {}

  private String url = "r2dbc:h2:mem:///" + UUID.randomUUID();
  private Database db;

  @BeforeEach
  void createTable() {
    db = Database.connect(url);
    sql(
        "create table k (id int primary key, name text default 'D', qty int default 7, price numeric(6,2))");
  }

  @AfterEach
  void close() {
    db.close();
  }

  /** A slash stands for a line end. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          id,name,/1,a,note one/                    | id,name,column_3/1,a,note one/         | 0
          id,name,/1,a,/2,b/3,c,""/                 | id,name/1,a/2,b/3,c/                   | 0
          id,name,,,/1,a,,,/2,b/3,c,,4,/            | id,name,column_3,column_4/1,a,,/2,b,,/3,c,,4/ | 0
          id,/1,x/                                  | id,column_2/1,x/                       | 0
          id,name,,/1,a,x,y/                        | id,name,column_3,column_4/1,a,x,y/     | 0
          id,,/1,a,x/                               | id,column_2,column_3/1,a,x/            | 0
          Report date,2024-01-05,/Name,Qty,Price/A,1,2.5/ | name,qty,price/A,1,2.5/          | 1
          Day,2024-01-05/By,me//Name,Qty,Price/A,1,2/B,3,4/ | name,qty,price/A,1,2/B,3,4/    | 2
          Sales,,/Land,2019,2020/UK,1,2/            | land,2019,2020/UK,1,2/                 | 1
          Source,Bank,,,//Land,1,2,3,4/UK,5,6,7,8/ | land,1,2,3,4/UK,5,6,7,8/ | 1
          Sales/name,town/Ann,Ely/                  | name,town/Ann,Ely/                     | 1
          """)
  void aNewTableHasEveryCellAndTakesItsFileAgain(String file, String table, int titles) {
    String header = table.substring(0, table.indexOf('/') + 1);
    for (String expected : List.of(table, table + table.substring(header.length()))) {
      Result result = load(file.replace('/', '\n'), "made", "--create");
      assertThat(result.code).as(result.err).isZero();
      assertThat(rows("made")).isEqualTo(expected);
      assertThat(result.err.lines().filter(line -> line.startsWith("Rows above")).toList())
          .isEqualTo(
              titles == 0
                  ? List.of()
                  : List.of("Rows above the header, and so not stored: " + titles + "."));
    }
  }

  @Test
  void aValueUnderAnUnnamedLastColumnIsRefused() {
    assertFails(load("id,name,\n2,Smith, John\n", "k"), "Line 2, column 3", "has no name");
    assertThat(load("id,name,\n2,Smith,\n", "k").code).isZero();
    assertThat(rows("k")).isEqualTo("id,name,qty,price/2,Smith,7,/");
  }

  @Test
  void oneColumnWithCommasIsNotTakenForATitleAndTwoColumns() {
    String names = "name\nSmith, John\nDoe, Jane\n";
    assertFails(load(names, "a", "--create"), "Set --delimiter");
    load(names, "a", "--create", "--delimiter=;");
    assertThat(rows("a")).isEqualTo("name/\"Smith, John\"/\"Doe, Jane\"/");
    assertThat(load(names, "b", "--create", "--delimiter=,").err).contains("Rows above");
    assertFails(load("price\n1,5\n2,5\n", "c", "--create"), "Set --delimiter");
    load("price\n1,5\n2,5\n", "c", "--create", "--decimal-mark=,");
    assertThat(rows("c")).isEqualTo("price/1.5/2.5/");
  }

  @Test
  void ofMixedElementsOnlyThoseNamedForTheTableAreTaken() {
    assertFails(
        load("<r><row><id>1</id></row><item><id>4</id></item></r>", "k", "--format=xml"),
        "<row> and <item>");
    load("<r><k><id>1</id></k><row><id>2</id></row></r>", "k", "--format=xml");
    load("<r><row><id>3</id></row><k><id>4</id></k></r>", "k", "--format=xml");
    assertThat(rows("k")).isEqualTo("id,name,qty,price/1,D,7,/4,D,7,/");
  }

  /** The data is Luis Rocha's Chinook. */
  @Test
  void employeesAreFoundBehindCustomers() {
    String file = TestData.file("chinook/CompanyData.xml").toString();
    for (int i = 0; i < 2; i++) {
      assertThat(run("", "load", file, "employee", "--create").err).contains("Rows stored: 8.");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"k", "made"})
  void anAttributeOfAValueIsListed(String table) {
    String xml = "<r><row><id>1</id><price cur='EUR'>5</price></row></r>";
    assertThat(load(xml, table, "--format=xml", "--create").err)
        .contains("not stored: price/@cur.", "Rows stored: 1.");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{\"a\":\"x\"}\n{\"a\":[1]}",
        "<r><row><b>1</b><a><c>1</c></a></row></r>",
        "<r><row><a>1</a><a>2</a></row></r>"
      })
  void aValueThatNoTypeFitsLeavesNoTable(String text, @TempDir Path folder) {
    String format = text.startsWith("<") ? "--format=xml" : "--format=jsonl";
    assertFails(load(text, "made", "--create", format), "field a", "table was not made");
    assertFails(run("", "export", "made"), "no table made");
    assertThat(load(text, "made", "--create", format, "--dry-run").out)
        .contains("With a fault: 1.");
    assertThat(load(text, "made", "--create", format, "--rejects=" + folder.resolve("r")).err)
        .contains("Rejected: 1.");
  }

  @Test
  void amountsAreNumbersOnlyWithTheirOption() {
    String csv = "a,b,c\n$5.00,$1,(1)\n\"$1,200.50\",€2,(2)\n($3.00),$3,(3)\n";
    assertThat(load(csv, "a", "--create", "--currency-signs").err)
        .contains("a decimal", "b text", "c text");
    assertThat(rows("a")).isEqualTo("a,b,c/5,$1,(1)/1200.5,€2,(2)/-3,$3,(3)/");
    assertThat(load(csv, "b", "--create").err).contains("a text");
  }

  @ParameterizedTest
  @CsvSource({"h2,strasse", "postgresql,straße"})
  void namesMatchAsTheDatabaseFoldsThem(String database, String column) {
    if (database.equals("postgresql")) {
      usePostgres();
    }
    assertThat(load("id,Straße\n1,x\n", "a", "--create").err).contains(column + " text");
    load("id,Straße\n2,x\n", "a");
    load("{\"id\":3,\"Straße\":\"x\"}", "a", "--format=jsonl");
    load("<r><a><id>4</id><Straße>x</Straße></a></r>", "a", "--format=xml");
    assertThat(rows("a")).isEqualTo("id," + column + "/1,x/2,x/3,x/4,x/");
    sql("create table b (id int, masse int)");
    assertThat(load("id,Maße,Masse\n1,2,3\n", "b").err).contains("not stored: Maße.");
    assertThat(rows("b")).isEqualTo("id,masse/1,3/");
  }

  @Test
  void aResumedLoadSaysWhereItGoesOn() {
    assertThat(load("id,qty\n1,1\n2,2\n3,x\n", "k", "--resume=a").err).doesNotContain("Going on");
    assertThat(load("id,qty\n1,1\n2,2\n3,3\n", "k", "--resume=a").err)
        .containsOnlyOnce("Going on after record 2.");
    assertThat(load("id,qty\n1,1\n2,2\n3,3\n", "k", "--resume=a").err)
        .contains("Going on after record 3.", "Rows stored: 0.");
  }

  @Test
  void aNumberTooSmallForItsTypeIsRefused() {
    sql("create table a (r real, d double precision)");
    assertFails(load("r,d\n1e-60,1\n", "a"), "field r", "range");
    assertFails(load("{\"d\":-1e-400}", "a", "--format=jsonl"), "field d", "range");
    assertFails(load("<r><a><r>0.1E-59</r></a></r>", "a", "--format=xml"), "field r", "range");
    assertFails(load("r,d\n1,warm\n", "a"), "field d: expected a number.");
    assertThat(load("r,d\n0.0e-60,1e-60\n", "a").code).isZero();
  }

  @Test
  void aNumericNanIsNamedAsSuch() {
    usePostgres();
    sql("create table a as select 'NaN'::numeric as n");
    sql("create table b as select array['NaN'::numeric] as n");
    for (String source : List.of("a", "b", "--query=select n from a")) {
      Result result = run("", "export", source);
      assertFails(result, "n holds NaN", "--as-text");
      assertThat(result.err).doesNotContain("BigDecimal", "not whole");
    }
  }

  @Test
  void anOptionOfAnotherFormatIsReported() {
    assertThat(load("<r><k><id>1</id></k></r>", "k", "--format=xml", "--zone=UTC").err)
        .contains("--zone does not apply to XML");
    assertThat(load("{\"id\":2}", "k", "--format=jsonl", "--zone=UTC").err)
        .doesNotContain("does not apply");
  }

  @ParameterizedTest
  @ValueSource(strings = {"jsonl", "xml"})
  void aFieldThatOnlyOtherRecordsHaveIsNull(String format) {
    load("id,name\n2,old\n", "k");
    String text =
        format.equals("xml")
            ? "<r><k id='1' name='a'/><k id='2'/><k id='3'/></r>"
            : "{\"id\":1,\"name\":\"a\"}\n{\"id\":2}\n{\"id\":3}";
    load(text, "k", "--upsert", "--format=" + format);
    assertThat(rows("k")).isEqualTo("id,name,qty,price/1,a,7,/2,,7,/3,,7,/");
  }

  @Test
  void onlyPlainSpellingsGiveANewColumnItsType() {
    String csv =
        """
        a,b,c,d,e,f,g,h,i,j
        yes,1,TRUE,23:59,11:59 PM,1 234,"1,234.5",1.2e3,25-Dec-2024,2024-12-25 23:59
        """;
    String json = "{\"a\":\"25.12.2024\",\"b\":\"December 25, 2024\",\"c\":\"1,5\"}";
    assertThat(load(json, "b", "--create", "--format=jsonl").err)
        .containsIgnoringWhitespaces("a date b date c text");
    String xml = "<r><x a='2024/12/25' b='25.12.2024' c='2024-12-25 23:59' d='TRUE'/></r>";
    assertThat(load(xml, "c", "--create", "--format=xml").err)
        .containsIgnoringWhitespaces("a date b text c timestamp d boolean");
    assertThat(load(csv, "a", "--create").err)
        .containsIgnoringWhitespaces(
            "a text b integer c boolean d text e text f text g decimal h decimal i date j timestamp");
  }

  private void usePostgres() {
    db.close();
    url = LocalPostgres.freshDatabase();
    db = Database.connect(url);
  }

  private void sql(String statement) {
    db.sql(statement).execute().block();
  }

  private String rows(String table) {
    return run("", "export", table).out.replace("\r\n", "/");
  }

  private Result load(String text, String... arguments) {
    return run(
        text, Stream.concat(Stream.of("load", "-"), Stream.of(arguments)).toArray(String[]::new));
  }

  private Result run(String input, String... arguments) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    StringWriter err = new StringWriter();
    int code =
        Loader.run(
            new ByteArrayInputStream(input.getBytes(UTF_8)),
            out,
            new PrintWriter(err, true),
            Stream.concat(Stream.of(arguments), Stream.of("--url=" + url)).toArray(String[]::new));
    return new Result(code, out.toString(UTF_8), err.toString());
  }

  private static void assertFails(Result result, String... words) {
    assertThat(result.err).contains(words);
    assertThat(result.code).isEqualTo(1);
  }
}
