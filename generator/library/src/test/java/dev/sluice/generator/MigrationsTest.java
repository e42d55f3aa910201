package dev.sluice.generator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MigrationsTest {
  @TempDir Path folder;
  @TempDir Path root;

  @Test
  void postgresMigrationsRunOnARealServerInFlywaysOrder() throws IOException {
    write(
        "V1__start.sql",
        "create schema shop; create type shop.state as enum ('new'); create table categories (id serial primary key, tags text[], state shop.state);");
    write(
        "V2__events.sql",
        "create table ${schema}.categories (id bigint generated always as identity, day date, category_id int not null references categories on delete cascade, primary key (id, day)) partition by range (day); create table rest partition of shop.categories default;");
    write(
        "V10__more.sql",
        "create index concurrently on categories (state); do $$ begin alter table categories add extra jsonb; end $$;");
    write("R__view.sql", "create view extras as select extra from categories");
    Generated generated =
        Generated.compile(
            Generator.fromMigrations(folder, "postgresql").placeholder("schema", "shop").singular(),
            root,
            "shop");
    assertThat(generated.source("Category"))
        .contains(
            "@Table(\"categories\")",
            "@Nullable Integer id,",
            "@Nullable List<String> tags",
            "@Nullable State state",
            "@Json @Nullable String extra",
            "@HasMany @Nullable List<ShopCategory> shopCategories");
    assertThat(generated.source("ShopCategory"))
        .contains("schema = \"shop\"", "record Key(long id, LocalDate day)");
    assertThat(generated.source("Extra")).contains("view = true");
    assertThat(generated.sources().resolve("Rest.java")).doesNotExist();
  }

  @Test
  void settingsChooseTablesNamesAndTypes() throws IOException {
    write(
        "V1__start.sql",
        "create table tbl_doc (id bigint primary key, body blob, home varchar(99), cost numeric(5), secret int); create table tmp_a (id int); create table page (id int primary key, doc_id bigint references tbl_doc)");
    Generated generated =
        Generated.compile(
            h2().exclude("tmp_*")
                .excludeColumns("*.secret")
                .binary("*.body")
                .rename("tbl_doc", "Doc")
                .rename("tbl_doc.home", "site")
                .rename("tbl_doc.pages", "leaves")
                .columnType("tbl_doc.home", "URI", null)
                .sqlType("numeric", "priced.Cents", "priced.Cents.Stored"),
            root,
            "priced");
    assertThat(generated.source("Doc"))
        .contains(
            "Binary body",
            "@Column(value = \"home\", length = 99) @Nullable URI site",
            "@Convert(Cents.Stored.class) @Nullable Cents cost",
            "List<Page> leaves")
        .doesNotContain("secret");
    assertThat(generated.sources().resolve("TmpA.java")).doesNotExist();
    assertThatThrownBy(() -> h2().rename("nothing", "A").rename("page", "class").generate(root))
        .hasMessageContainingAll("'nothing' matches nothing", "renamed to 'class'");
  }

  @Test
  void aMigrationThatFailsOrRepeatsAVersionIsNamed() throws IOException {
    write("V1__start.sql", "create tabel a");
    assertThatThrownBy(() -> h2().generate(root)).hasMessageContaining("V1__start.sql failed");
    write("V1.0__again.sql", "");
    assertThatThrownBy(() -> h2().generate(root)).hasMessageContaining("have the same version");
  }

  @Test
  void onlyItsOwnFilesAreTouchedAndOnlyIfTheyChanged() throws IOException {
    write("V1__start.sql", "create table a (id int); create table b (id int)");
    h2().generate(root);
    Path copy = Files.copy(root.resolve("shop/B.java"), root.resolve("shop/Mine.java"));
    Path a = Files.setLastModifiedTime(root.resolve("shop/A.java"), FileTime.fromMillis(0));
    h2().check(root);

    write("V2__drop.sql", "drop table b");
    assertThatThrownBy(() -> h2().check(root))
        .hasMessageContainingAll("B.java is no longer wanted", "Tables.java differs");
    assertThat(h2().generate(root).removed()).containsExactly(root.resolve("shop/B.java"));
    assertThat(root.resolve("shop/B.java")).doesNotExist();
    assertThat(Files.getLastModifiedTime(a).toMillis()).isZero();

    write("V3__clash.sql", "create table mine (id int); create table c (id int)");
    assertThatThrownBy(() -> h2().generate(root)).hasMessageContaining("Mine.java is in the way");
    assertThat(copy).content().contains("record B(");
    assertThat(root.resolve("shop/C.java")).doesNotExist();
  }

  @Test
  void whatSluiceCannotReachInH2IsNoted() throws IOException {
    write(
        "V1__start.sql",
        "create table \"order\" (id int); create table \"Fine\" (id int, pair row(a int))");
    assertThat(h2().generate(root).notes())
        .satisfiesExactly(
            note -> assertThat(note).startsWith("Queries on order will fail"),
            note -> assertThat(note).contains("Fine.pair is left out"));
  }

  private Generator h2() {
    return Generator.fromMigrations(folder, "h2").packageName("shop");
  }

  private void write(String name, String sql) throws IOException {
    Files.writeString(folder.resolve(name), sql);
  }
}
