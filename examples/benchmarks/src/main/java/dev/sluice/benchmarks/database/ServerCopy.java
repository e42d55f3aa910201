package dev.sluice.benchmarks.database;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import org.postgresql.PGConnection;

/** The limit for inserts: the server loads a ready binary file. It must be on this machine. */
final class ServerCopy<T> implements Client<T> {
  private final JdbcTable<T> table;
  private final String name;
  private final Path file;

  ServerCopy(JdbcTable<T> table) throws IOException {
    this.table = table;
    name = table.shape().table;
    file = Files.createTempFile("sluice-benchmark", ".copy");
    // The server may run as another user.
    file.toFile().setReadable(true, false);
  }

  @Override
  public Call<T> call(Operation operation) {
    String copy =
        "copy " + name + " from '" + file.toString().replace("'", "''") + "' (format binary)";
    return new Call<>(
        "`COPY` from a binary file", 1, this::writeFileOnce, work -> table.execute(copy));
  }

  @Override
  public void close() throws SQLException, IOException {
    Files.delete(file);
    table.connection().close();
  }

  private void writeFileOnce(Work<T> work) throws SQLException, IOException {
    if (Files.size(file) == 0) {
      CopyClient.copy(table, work.rows());
      try (OutputStream out = Files.newOutputStream(file)) {
        table
            .connection()
            .unwrap(PGConnection.class)
            .getCopyAPI()
            .copyOut("copy " + name + " to stdout (format binary)", out);
      }
      table.execute("truncate " + name);
    }
  }
}
