package dev.sluice.benchmarks.database;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.sql.SQLException;
import java.util.List;
import org.postgresql.PGConnection;
import org.postgresql.copy.CopyIn;

/** Inserts with the JDBC driver's {@code CopyManager}. */
record CopyClient<T>(JdbcTable<T> table) implements Client<T> {
  private static final int ROWS_PER_WRITE = 500;

  @Override
  public Call<T> call(Operation operation) {
    return new Call<>("`CopyManager`, text, streamed", work -> copy(table, work.rows()));
  }

  @Override
  public void close() throws SQLException {
    table.connection().close();
  }

  /** No invented value needs escaping, so none is looked for. */
  static <T> void copy(JdbcTable<T> table, List<T> rows) throws SQLException {
    CopyIn copy =
        table
            .connection()
            .unwrap(PGConnection.class)
            .getCopyAPI()
            .copyIn("copy " + table.shape().table + " from stdin");
    StringBuilder text = new StringBuilder();
    for (List<T> chunk : Work.chunks(rows, ROWS_PER_WRITE)) {
      text.setLength(0);
      for (T row : chunk) {
        for (Object value : table.shape().values(row)) {
          text.append(value).append('\t');
        }
        text.setCharAt(text.length() - 1, '\n');
      }
      byte[] bytes = text.toString().getBytes(UTF_8);
      copy.writeToCopy(bytes, 0, bytes.length);
    }
    copy.endCopy();
  }
}
