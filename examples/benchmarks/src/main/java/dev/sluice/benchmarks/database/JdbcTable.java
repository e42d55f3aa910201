package dev.sluice.benchmarks.database;

import java.math.BigDecimal;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.List;
import java.util.function.Function;

/** A table through one blocking JDBC connection. */
record JdbcTable<T>(Shape<T> shape, Connection connection) {
  private static final int BATCH = 5_000;
  private static final int FETCH = 10_000;

  void execute(String sql) throws SQLException {
    try (Statement statement = connection.createStatement()) {
      statement.execute(sql);
    }
  }

  /** Runs the statement for each element, in batches, as one transaction. */
  <E> void batch(String sql, List<E> all, Function<E, Object[]> parameters) throws SQLException {
    connection.setAutoCommit(false);
    try (PreparedStatement statement = connection.prepareStatement(sql)) {
      for (List<E> chunk : Work.chunks(all, BATCH)) {
        for (E element : chunk) {
          bind(statement, parameters.apply(element));
          statement.addBatch();
        }
        statement.executeBatch();
      }
    }
    commit();
  }

  void insertEach(List<T> rows) throws SQLException {
    try (PreparedStatement statement = connection.prepareStatement(Sql.jdbc(shape).insert())) {
      for (T row : rows) {
        bind(statement, shape.values(row));
        statement.executeUpdate();
      }
    }
  }

  void readAll(Received read) throws SQLException {
    // PostgreSQL's driver streams only inside a transaction.
    connection.setAutoCommit(false);
    try (PreparedStatement statement = connection.prepareStatement(Sql.jdbc(shape).select())) {
      statement.setFetchSize(FETCH);
      query(statement, 0, read);
    }
    commit();
  }

  void findEach(List<Long> keys, Received read) throws SQLException {
    try (PreparedStatement statement = connection.prepareStatement(Sql.jdbc(shape).find())) {
      for (long key : keys) {
        statement.setLong(1, key);
        query(statement, key, read);
      }
    }
  }

  private void query(PreparedStatement statement, long key, Received read) throws SQLException {
    try (ResultSet rows = statement.executeQuery()) {
      Cells cells = new ResultCells(rows);
      while (rows.next()) {
        read.add(key, shape.build(cells));
      }
    }
  }

  private void commit() throws SQLException {
    connection.commit();
    connection.setAutoCommit(true);
  }

  private static void bind(PreparedStatement statement, Object[] values) throws SQLException {
    for (int i = 0; i < values.length; i++) {
      Object value = values[i];
      if (value instanceof String text) {
        statement.setString(i + 1, text);
      } else if (value instanceof Long number) {
        statement.setLong(i + 1, number);
      } else if (value instanceof Integer number) {
        statement.setInt(i + 1, number);
      } else if (value instanceof BigDecimal number) {
        statement.setBigDecimal(i + 1, number);
      } else {
        statement.setObject(i + 1, ((Instant) value).atOffset(ZoneOffset.UTC));
      }
    }
  }

  private record ResultCells(ResultSet row) implements Cells {
    @Override
    public long int64(int index) throws SQLException {
      return row.getLong(index + 1);
    }

    @Override
    public int int32(int index) throws SQLException {
      return row.getInt(index + 1);
    }

    @Override
    public String text(int index) throws SQLException {
      return row.getString(index + 1);
    }

    @Override
    public BigDecimal decimal(int index) throws SQLException {
      return row.getBigDecimal(index + 1);
    }

    @Override
    public Instant instant(int index) throws SQLException {
      return row.getObject(index + 1, OffsetDateTime.class).toInstant();
    }
  }
}
