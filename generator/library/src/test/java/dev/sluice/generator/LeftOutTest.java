package dev.sluice.generator;

import static dev.sluice.generator.Generated.await;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sluice.Database;
import dev.sluice.catalog.Catalog;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What the generator does not run, change, show or make a class of. */
class LeftOutTest {
  @TempDir Path folder;
  @TempDir Path root;

  @ParameterizedTest
  @ValueSource(strings = {"h2", "postgresql"})
  void theTablesOfMigrationToolsGiveNoClassAndTheDatabaseStaysAsItIs(String kind) {
    String url = Generated.freshDatabase(kind);
    try (Database db = Database.connect(url)) {
      for (String table :
          new String[] {
            "a", "flyway_schema_history", "databasechangelog", "databasechangeloglock"
          }) {
        await(db.sql("create table " + table + " (n int)").execute());
      }
      Catalog before = await(db.schema().inspect());

      Generator.fromDatabase(url).packageName("shop").generate(root);

      assertThat(classes()).containsExactlyInAnyOrder("A.java", "Tables.java");
      assertThat(await(db.schema().inspect())).isEqualTo(before);
    }
  }

  @Test
  void aFailedLoginOnPostgresShowsNoPassword() {
    Generator generator =
        Generator.fromDatabase(Generated.freshDatabase("postgresql"))
            .login("nobody", "hunter2")
            .packageName("shop");

    assertThatThrownBy(() -> generator.generate(root))
        .hasMessageContaining("connect")
        .hasMessageNotContaining("hunter2");
  }

  @Test
  void migrationsBeforeTheLastBaselineAndCallbacksAreNotRun() throws IOException {
    Files.writeString(folder.resolve("V1__old.sql"), "create table a (n int)");
    Files.writeString(folder.resolve("B1__old.sql"), "create table b (n int)");
    Files.writeString(folder.resolve("afterMigrate.sql"), "create table c (n int)");
    Files.writeString(folder.resolve("B2__base.sql"), "create table d (n int)");
    Files.writeString(
        Files.createDirectory(folder.resolve("later")).resolve("V3__more.sql"),
        "create view e as select n from d");

    assertThat(h2().generate(root).notes()).singleElement().asString().contains("afterMigrate");
    assertThat(classes()).containsExactlyInAnyOrder("D.java", "E.java", "Tables.java");
  }

  @Test
  void theFilesOfAnotherPackageStay() throws IOException {
    Files.writeString(folder.resolve("V1__start.sql"), "create table a (n int)");
    h2().packageName("shop.old").generate(root);

    assertThat(h2().generate(root).removed()).isEmpty();
    assertThat(root.resolve("shop/old/A.java")).exists();
  }

  @Test
  void moreColumnsThanARecordHoldsAreAnError() throws IOException {
    Path migration = Files.writeString(folder.resolve("V1__start.sql"), tableOfLongs(126));
    assertThatThrownBy(() -> h2().generate(root)).hasMessageContaining("wide");

    Files.writeString(migration, tableOfLongs(125));
    Generated.compile(h2(), root, "shop");
  }

  @Test
  void aModelTakesNoSettingForTables() {
    Path model = Generated.RESOURCES.resolve("imports/imports.xml");

    assertThatThrownBy(() -> Generator.fromModel(model).singular().generate(root))
        .hasMessageContaining("model");
    assertThat(root).isEmptyDirectory();
  }

  private static String tableOfLongs(int columns) {
    return IntStream.range(0, columns)
        .mapToObj(n -> "c" + n + " bigint not null")
        .collect(joining(", ", "create table wide (", ")"));
  }

  private Generator h2() {
    return Generator.fromMigrations(folder, "h2").packageName("shop");
  }

  private String[] classes() {
    return root.resolve("shop").toFile().list((parent, name) -> !name.startsWith("package-info"));
  }
}
