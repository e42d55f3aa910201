package dev.sluice.benchmarks.csv;

import dev.sluice.Database;
import dev.sluice.Store;
import dev.sluice.benchmarks.harness.Trial;
import java.util.Objects;
import java.util.concurrent.Callable;

/** One way of loading the file into an empty table, whose content is then checked. */
record Loading(String name, Database db, int rows, Callable<?> work) implements Trial {
  @Override
  public void prepare() {
    db.sql("truncate sale").execute().then(db.sql("checkpoint").execute()).block();
  }

  @Override
  public void run() throws Exception {
    work.call();
  }

  @Override
  public void check() {
    Store<Sale, Long> sales = db.store(Sale.class, Long.class);
    boolean whole = Objects.equals(sales.query().count().block(), (long) rows);
    if (!whole || !Sale.number(rows).equals(sales.find((long) rows).block())) {
      throw new IllegalStateException("The table does not hold the file's rows.");
    }
  }

  @Override
  public long units() {
    return rows;
  }

  @Override
  public String toString() {
    return name;
  }
}
