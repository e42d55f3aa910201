package dev.sluice.benchmarks.database;

import dev.sluice.benchmarks.harness.Checksum;
import java.sql.SQLException;
import java.util.List;

/** The table of a workload, which is filled and inspected through a connection of its own. */
final class Fixture<T> implements AutoCloseable {
  private final JdbcTable<T> table;
  private final Shape<T> shape;
  private final boolean h2;
  private int untouchedRows = -1;

  Fixture(Shape<T> shape, Site site) throws SQLException {
    this.shape = shape;
    h2 = site.h2();
    table = new JdbcTable<>(shape, site.jdbc());
    table.execute("drop table if exists " + shape.table);
    table.execute(Sql.jdbc(shape).create());
  }

  /** Leaves the first revision of so many rows in the table. */
  void reset(int rows, Operation next) throws SQLException {
    if (rows != untouchedRows) {
      table.execute("truncate table " + shape.table);
      if (rows > 0) {
        fill(shape.invent(1, rows, 0));
      }
    }
    // H2 would answer a repeated query on an unchanged table from its cache.
    untouchedRows = next.reads() && !h2 ? rows : -1;
  }

  Checksum contents() throws SQLException {
    Received contents = new Received();
    table.readAll(contents);
    return contents.checksum();
  }

  @Override
  public void close() throws SQLException {
    try {
      table.execute("drop table " + shape.table);
    } finally {
      table.connection().close();
    }
  }

  private void fill(List<T> rows) throws SQLException {
    if (h2) {
      table.batch(Sql.jdbc(shape).insert(), rows, shape::values);
    } else {
      CopyClient.copy(table, rows);
      table.execute("vacuum analyze " + shape.table);
    }
  }
}
