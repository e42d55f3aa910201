package dev.sluice.postgresql;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.conformance.Fixture;
import dev.sluice.dialect.Inspection;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** What the server is asked to do, where the results alone would not show it. */
class PlanningTest extends Fixture {
  PlanningTest() {
    // Through the driver, a read within a transaction can be told by its FETCH.
    super(new PostgresBackend("&directLink=false"));
  }

  @Test
  void inspectionIsEstimatedTooCheapToBeCompiled() {
    execute(
        "do $$ begin for i in 1..100 loop execute format('create table t%s(id int primary key, parent int references t1, a text, b text)', i); end loop; end $$");
    double limit =
        await(db.sql("select current_setting('jit_above_cost')::float8").as(Double.class).one());
    Inspection inspection = backend.dialect().inspection();
    for (String query :
        List.of(
            inspection.columns(),
            inspection.indexes(),
            inspection.foreignKeys(),
            inspection.details().orElseThrow())) {
      String plan = await(db.sql("explain " + query).as(String.class).first());
      assertThat(Double.parseDouble(plan.replaceAll(".*\\.\\.([\\d.]+) rows.*", "$1")))
          .isLessThan(limit);
    }
  }

  @Test
  void onlyASelectThatMightWriteGetsATransaction() {
    execute(
        "create function own() returns int return 1",
        "create schema other",
        "create function other.lower(int) returns int return 1");
    String sent =
        "select query like 'FETCH%' from (select query from pg_stat_activity where pid = pg_backend_pid()) me, ";
    Map.of(
            "(select count(*), lower('own()')::varchar(3) /* own() */) as v(a, b) where 1 in (1)",
                false,
            "(with c(n) as (values (pg_catalog.abs(1))) select n from c) x", false,
            "own()", true,
            "\"own\" ()", true,
            "other.lower(1)", true,
            "\"other\" . lower(1)", true)
        .forEach(
            (source, throughCursor) ->
                assertThat(await(db.sql(sent + source).as(Boolean.class).one()))
                    .as(source)
                    .isEqualTo(throughCursor));
  }
}
