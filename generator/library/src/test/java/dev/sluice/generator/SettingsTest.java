package dev.sluice.generator;

import static dev.sluice.generator.Generated.await;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sluice.Database;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SettingsTest {
  @TempDir Path folder;
  @TempDir Path root;

  @ParameterizedTest
  @ValueSource(strings = {"h2", "postgresql"})
  void anSqlTypeHasItsUsualSpellings(String kind) {
    String url = Generated.freshDatabase(kind);
    try (Database db = Database.connect(url)) {
      await(
          db.sql(
                  "create table t (a timestamp(3), b timestamp with time zone, c varchar(9), d int, e bigint, f time with time zone, g decimal(5, 2))")
              .execute());
      Generator generator = Generator.fromDatabase(url).packageName("shop");
      List.of(
              "timestamp",
              "timestamptz",
              "varchar",
              "varchar(9)",
              "int",
              "int4",
              "int8",
              "timetz",
              "decimal")
          .forEach(type -> generator.sqlType(type, "acme.Any", "acme.Stored"));
      generator.generate(root);
      assertThat(root.resolve("shop/T.java"))
          .content()
          .contains("Any a", "Any b", "Any c", "Any d", "Any e", "Any f", "Any g");
      assertThatThrownBy(() -> generator.sqlType("texd", "String", null).generate(root))
          .hasMessageContainingAll("'texd' matches no column", "bigint, character varying,");
    }
  }

  @Test
  void aSettingThatCannotWorkIsAFault() throws IOException {
    Generator generator =
        migration("h2", "create table p (n varchar(9), m int)")
            .include("p")
            .include("pp")
            .excludeColumns("p.secret")
            .binary("p.n")
            .binary("p.gone")
            .columnType("p.n", "Strng", null)
            .columnType("p.m", "java.util.Dat", null);
    assertThatThrownBy(() -> generator.generate(root))
        .hasMessageContainingAll(
            "'pp' matches no table",
            "'p.secret' matches no column",
            "'p.n' matches no column of bytes",
            "'p.gone' matches no column of bytes",
            "Strng",
            "java.util.Dat");
  }

  @Test
  void anExclusionOfNoTableIsNoted() throws IOException {
    assertThat(migration("h2", "create table p (n int)").exclude("tmp_*").generate(root).notes())
        .singleElement()
        .asString()
        .contains("'tmp_*' matches no table");
  }

  @Test
  void aPlaceholderWithNoValueIsNamed() throws IOException {
    Generator generator = migration("h2", "create table ${name} (n int)");
    assertThatThrownBy(() -> generator.generate(root))
        .hasMessageContainingAll("${name} has no value", "--placeholder");
  }

  @Test
  void flywaysDefaultSchemaIsKnown() throws IOException {
    migration("h2", "create table ${flyway:defaultSchema}.p (n int)").generate(root);
    assertThat(root.resolve("shop/P.java")).exists();
  }

  @Test
  void aFailureOnPostgresGivesItsLineAndItsCause() throws IOException {
    Generator generator =
        migration(
            "postgresql",
            "create table ${flyway:defaultSchema}.p (n int);\n\nCOPY p (n) FROM stdin;\n1\n\\.\n");
    assertThatThrownBy(() -> generator.generate(root))
        .hasMessageContainingAll(
            "V1__start.sql failed at line 4", "COPY ... FROM stdin is not run");
  }

  @Test
  void aMissingH2FileIsNamed() {
    Path file = folder.resolve("gone");
    assertThatThrownBy(
            () ->
                Generator.fromDatabase("r2dbc:h2:file:///" + file).packageName("a").generate(root))
        .hasMessageContaining(file + ".mv.db");
  }

  @Test
  void aTreeWriteMayFillTheForeignKeyToAnOwnersNaturalKey() throws IOException {
    migration(
            "h2",
            "create table p (code int primary key); create table c (n int primary key, p_code int not null references p on delete cascade)")
        .generate(root);
    assertThat(root.resolve("shop/C.java"))
        .content()
        .doesNotContain("C.pCode is not set")
        .contains("C.n is not set", "pCode");
  }

  private Generator migration(String kind, String sql) throws IOException {
    Files.writeString(folder.resolve("V1__start.sql"), sql);
    return Generator.fromMigrations(folder, kind).packageName("shop");
  }
}
