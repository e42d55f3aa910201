package dev.sluice.benchmarks.database;

import java.io.IOException;
import java.sql.SQLException;

/** One library, connected to the database. */
interface Client<T> extends AutoCloseable {
  Call<T> call(Operation operation);

  @Override
  void close() throws SQLException, IOException;
}
