package dev.sluice.postgresql;

import static dev.sluice.query.Field.field;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.Database;
import dev.sluice.conformance.Fixture;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.List;
import org.junit.jupiter.api.Test;
import reactor.core.publisher.Flux;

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
}
