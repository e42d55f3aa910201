package dev.sluice.postgresql.wire;

import dev.sluice.postgresql.cells.Columns;
import io.r2dbc.spi.R2dbcException;
import org.jspecify.annotations.Nullable;

/** What the server has answered so far to one request. */
final class Reply {
  @Nullable Columns columns;
  @Nullable R2dbcException error;
  long count;
  boolean parsed;
  boolean described;
  boolean bound;
  boolean suspended;
  boolean rolledBack;

  /** Whether the next completion is that of a {@code BEGIN} that went ahead of the statement. */
  boolean begins;

  private final Driver driver;
  private final String sql;

  Reply(Driver driver, String sql) {
    this.driver = driver;
    this.sql = sql;
  }

  /** Takes any message but a row, or the one that ends the reply. */
  void take(MessageReader message) {
    switch (message.type()) {
      case '1' -> parsed = !begins;
      case '2' -> bound = !begins;
      case 'T' -> {
        columns = Columns.describedBy(message.body());
        described = true;
      }
      case 'n' -> described = true;
      case 's' -> suspended = true;
      case 'C' ->
          complete(
              message.bytes(),
              message.start() + MessageReader.HEADER,
              message.start() + message.length() - 1);
      case 'E', 'N', 'S', 'A' -> {
        R2dbcException refusal = driver.show(message, sql);
        error = error != null ? error : refusal;
      }
      case '3', 't', 'I', 'G', 'H', 'd', 'c' -> {}
      default -> throw new IllegalStateException("A message is of no known type");
    }
  }

  /** A tag such as {@code INSERT 0 5} ends in its count of rows. */
  private void complete(byte[] tag, int from, int to) {
    long rows = 0;
    long power = 1;
    for (int at = to - 1; at >= from && tag[at] >= '0' && tag[at] <= '9'; at--, power *= 10) {
      rows += power * (tag[at] - '0');
    }
    count += rows;
    rolledBack = tag[from] == 'R' && tag[from + 1] == 'O';
    begins = false;
  }
}
