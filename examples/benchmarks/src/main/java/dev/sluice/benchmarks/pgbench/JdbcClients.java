package dev.sluice.benchmarks.pgbench;

import dev.sluice.benchmarks.harness.Postgres;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.Queue;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;

/** A thread for each connection, which keeps its five statements prepared. */
final class JdbcClients implements Clients, AutoCloseable {
  private final List<Connection> connections = new ArrayList<>();
  private final ExecutorService threads = Executors.newFixedThreadPool(COUNT);

  JdbcClients(Postgres server) throws SQLException {
    for (int i = 0; i < COUNT; i++) {
      Connection connection = server.jdbc("prepareThreshold=-1");
      connection.setAutoCommit(false);
      connections.add(connection);
    }
  }

  @Override
  public OptionalDouble run(List<Transfer> transfers)
      throws InterruptedException, ExecutionException {
    Queue<Transfer> rest = new ConcurrentLinkedQueue<>(transfers);
    List<Callable<Long>> clients =
        connections.stream()
            .<Callable<Long>>map(connection -> () -> drain(connection, rest))
            .toList();
    for (Future<Long> client : threads.invokeAll(clients, 5, TimeUnit.MINUTES)) {
      client.get();
    }
    return OptionalDouble.empty();
  }

  @Override
  public void close() throws SQLException {
    threads.shutdown();
    for (Connection connection : connections) {
      connection.close();
    }
  }

  /** Gives the sum of the balances that it read. */
  private static long drain(Connection connection, Queue<Transfer> rest) throws SQLException {
    long read = 0;
    try (PreparedStatement account =
            connection.prepareStatement(
                "update pgbench_accounts set abalance = abalance + ? where aid = ?");
        PreparedStatement balance =
            connection.prepareStatement("select abalance from pgbench_accounts where aid = ?");
        PreparedStatement teller =
            connection.prepareStatement(
                "update pgbench_tellers set tbalance = tbalance + ? where tid = ?");
        PreparedStatement branch =
            connection.prepareStatement(
                "update pgbench_branches set bbalance = bbalance + ? where bid = ?");
        PreparedStatement history =
            connection.prepareStatement(
                "insert into pgbench_history (tid, bid, aid, delta, mtime) values (?, ?, ?, ?, current_timestamp)")) {
      for (Transfer next = rest.poll(); next != null; next = rest.poll()) {
        bind(account, next.delta(), next.account()).executeUpdate();
        try (ResultSet row = bind(balance, next.account()).executeQuery()) {
          row.next();
          read += row.getInt(1);
        }
        bind(teller, next.delta(), next.teller()).executeUpdate();
        bind(branch, next.delta(), next.branch()).executeUpdate();
        bind(history, next.teller(), next.branch(), next.account(), next.delta()).executeUpdate();
        connection.commit();
      }
    }
    return read;
  }

  private static PreparedStatement bind(PreparedStatement statement, int... values)
      throws SQLException {
    for (int i = 0; i < values.length; i++) {
      statement.setInt(i + 1, values[i]);
    }
    return statement;
  }
}
