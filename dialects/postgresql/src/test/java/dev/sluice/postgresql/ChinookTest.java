package dev.sluice.postgresql;

import static dev.sluice.query.Field.field;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.Database;
import dev.sluice.catalog.Catalog;
import dev.sluice.catalog.TableInfo;
import dev.sluice.conformance.Fixture;
import dev.sluice.conformance.TestData;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import reactor.core.publisher.Flux;

@Tag("long")
class ChinookTest extends Fixture {
  ChinookTest() {
    super(new PostgresBackend(""));
  }

  @Test
  void allRowsStreamIntoH2AndBackUnchanged() throws IOException {
    await(Chinook.load(db));
    List<String> original = rowsAsTheServerWritesThem();
    try (Database h2 = Database.connect("r2dbc:h2:mem:///chinook")) {
      await(h2.schema().create(Chinook.TABLES.toArray(Class<?>[]::new)));
      assertThat(await(Chinook.copyAll(db, h2))).isEqualTo(15_607);
      execute("truncate genre, media_type, artist, employee, playlist cascade");
      assertThat(rowsAsTheServerWritesThem()).isEmpty();
      assertThat(await(Chinook.copyAll(h2, db))).isEqualTo(15_607);
      assertThat(await(h2.store(Chinook.Invoice.class).query().sum(field(Chinook.Invoice::total))))
          .isEqualTo(new BigDecimal("2328.60"));
    }
    assertThat(rowsAsTheServerWritesThem()).hasSize(15_607).isEqualTo(original);
  }

  /** Whole rows as text, so that a column which the mappings missed would show. */
  private List<String> rowsAsTheServerWritesThem() {
    return await(
        Flux.fromIterable(Chinook.TABLES)
            .concatMap(
                table ->
                    db.sql(
                            "select t::text from "
                                + db.mappings().model(table).table()
                                + " t order by 1")
                        .as(String.class)
                        .all()));
  }

  @Test
  void theMappingsAreValidAndInspectionFindsEveryTableAndForeignKey() throws IOException {
    String script = Files.readString(TestData.file("chinook/Chinook_PostgreSql.sql"));
    try (Database h2 = Database.connect("r2dbc:h2:mem:///chinook-tables")) {
      await(
          Chinook.load(db)
              .then(
                  h2.sql(
                          script.substring(
                              script.indexOf("CREATE TABLE"), script.indexOf("INSERT INTO")))
                      .execute()));
      for (Database database : List.of(db, h2)) {
        Catalog catalog =
            await(
                database
                    .schema()
                    .validate(Chinook.TABLES.toArray(Class<?>[]::new))
                    .then(database.schema().inspect()));
        assertThat(catalog.tables())
            .hasSize(11)
            .flatMap(TableInfo::foreignKeys)
            .hasSize(script.split("FOREIGN KEY").length - 1)
            .hasSize(11);
      }
    }
  }
}
