package dev.sluice.documents.tables;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.error.SluiceException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.NullUnmarked;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Whatever is exported loads back equal. {@code -Dsluice.test.seed} gives other tables. */
@NullUnmarked
class TableRoundTripTest {
  private static final long SEED = Long.getLong("sluice.test.seed", 1);

  @ParameterizedTest
  @ValueSource(strings = {"h2", "postgresql"})
  @Tag("long")
  void generatedTablesLoadBackEqualInEveryFormat(String kind) {
    try (Scratch scratch = new Scratch(kind)) {
      RandomTables tables = new RandomTables(SEED, scratch.postgres);
      tables.ownTypes().forEach(scratch::run);
      List<String> failures = new ArrayList<>();
      while (tables.hasUnusedTypes()) {
        roundTrip(scratch, tables.next(true), failures);
        roundTrip(scratch, tables.next(false), failures);
      }
      assertThat(failures).as("seed %d", SEED).isEmpty();
    }
  }

  private static void roundTrip(Scratch scratch, RandomTables.Table table, List<String> failures) {
    scratch.run("create table original (" + table.definition() + ")");
    if (!table.rows().isEmpty()) {
      scratch.run(
          "insert into original (%s) values %s"
              .formatted(String.join(", ", table.columns()), String.join(", ", table.rows())));
    }
    for (String name : List.of("csv", "jsonl", "xml")) {
      scratch.run("create table twin (" + table.definition() + ")");
      String text = "";
      try {
        RowFormat format = Scratch.format(name);
        text = Scratch.text(TableExport.ofTable(scratch.db, "original"), format);
        assertThat(Scratch.text(TableExport.ofQuery(scratch.db, "select * from original"), format))
            .as("the query's export")
            .isEqualTo(text);
        try (ImportSource source = Scratch.source(text)) {
          ImportPlan plan = TableImport.into(scratch.db, "twin").plan(source, format).block();
          assertThat(plan.unknownFields()).isEmpty();
          assertThat(plan.absentColumns()).isEmpty();
          assertThat(plan.load().block()).isEqualTo(new ImportResult(table.rows().size(), null));
        }
        assertEqual(scratch, table);
      } catch (AssertionError | SluiceException e) {
        failures.add("%n%s of (%s): %s%n%.600s".formatted(name, table.definition(), e, text));
      }
      scratch.run("drop table twin");
    }
    scratch.run("drop table original");
  }

  /** Many of PostgreSQL's types have no equality, so there the rows' texts are compared. */
  private static void assertEqual(Scratch scratch, RandomTables.Table table) {
    String row = scratch.postgres ? "t::text" : "t.*";
    assertThat(
            scratch.number(
                """
                select count(*) from (
                  (select %1$s from original t except select %1$s from twin t) union all
                  (select %1$s from twin t except select %1$s from original t)) differing
                """
                    .formatted(row)))
        .as("rows that differ")
        .isZero();
    if (table.counted()) {
      scratch.run("insert into twin default values");
      assertThat(scratch.number("select max(id) from twin"))
          .as("the next key")
          .isEqualTo(table.rows().size() + 1);
    }
  }
}
