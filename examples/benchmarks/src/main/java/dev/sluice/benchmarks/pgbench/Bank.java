package dev.sluice.benchmarks.pgbench;

import dev.sluice.benchmarks.harness.Postgres;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;

/** The tables that {@code pgbench -i} makes, on a connection of their own. */
final class Bank implements AutoCloseable {
  private static final int TELLERS_PER_BRANCH = 10;
  private static final int ACCOUNTS_PER_BRANCH = 100_000;
  private static final int LARGEST_DELTA = 5_000;

  private final Connection connection;
  private final int branches;
  private final Random random = new Random(1);

  Bank(Postgres server, int branches) throws SQLException {
    this.branches = branches;
    connection = server.jdbc();
    execute(
        """
        create table pgbench_branches (bid int not null, bbalance int, filler char(88));
        create table pgbench_tellers (tid int not null, bid int, tbalance int, filler char(84));
        create table pgbench_accounts (aid int not null, bid int, abalance int, filler char(84));
        create table pgbench_history (tid int, bid int, aid int, delta int, mtime timestamp, filler char(22));
        insert into pgbench_branches select n, 0 from generate_series(1, %1$d) n;
        insert into pgbench_tellers select n, (n - 1) / %2$d + 1, 0 from generate_series(1, %1$d * %2$d) n;
        insert into pgbench_accounts select n, (n - 1) / %3$d + 1, 0, '' from generate_series(1, %1$d * %3$d) n;
        alter table pgbench_branches add primary key (bid);
        alter table pgbench_tellers add primary key (tid);
        alter table pgbench_accounts add primary key (aid)
        """
            .formatted(branches, TELLERS_PER_BRANCH, ACCOUNTS_PER_BRANCH));
    execute("vacuum analyze");
  }

  /** Draws transfers as pgbench does. */
  List<Transfer> draw(int count) {
    return Stream.generate(
            () ->
                new Transfer(
                    1 + random.nextInt(branches * ACCOUNTS_PER_BRANCH),
                    1 + random.nextInt(branches * TELLERS_PER_BRANCH),
                    1 + random.nextInt(branches),
                    random.nextInt(-LARGEST_DELTA, LARGEST_DELTA + 1)))
        .limit(count)
        .toList();
  }

  /** Clears the two small tables of dead rows, as pgbench does before a run. */
  void vacuum() throws SQLException {
    execute("vacuum pgbench_branches, pgbench_tellers");
  }

  long historySize() throws SQLException {
    return count("pgbench_history");
  }

  /** Throws unless each balance is the sum of its own history. */
  void audit() throws SQLException {
    for (String table : List.of("accounts", "tellers", "branches")) {
      long wrong =
          count(
              """
          (select %2$sid id, %2$sbalance balance from pgbench_%1$s where %2$sbalance <> 0) stored
          full join (select %2$sid id, sum(delta) total from pgbench_history group by 1) history using (id)
          where coalesce(balance, 0) <> coalesce(total, 0)
          """
                  .formatted(table, table.charAt(0)));
      if (wrong > 0) {
        throw new IllegalStateException(
            "The balances of " + wrong + " " + table + " differ from the history.");
      }
    }
  }

  @Override
  public void close() throws SQLException {
    connection.close();
  }

  void execute(String sql) throws SQLException {
    try (Statement statement = connection.createStatement()) {
      statement.execute(sql);
    }
  }

  private long count(String rows) throws SQLException {
    try (Statement statement = connection.createStatement();
        ResultSet result = statement.executeQuery("select count(*) from " + rows)) {
      result.next();
      return result.getLong(1);
    }
  }
}
