package dev.sluice.benchmarks.database;

import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;

/** Blocking JDBC, on connections that it keeps. */
final class JdbcClient<T> implements Client<T> {
  private final List<JdbcTable<T>> tables = new ArrayList<>();
  private final ExecutorService threads = Executors.newFixedThreadPool(Operation.POOL_SIZE);
  private final Shape<T> shape;
  private final Site site;

  JdbcClient(Shape<T> shape, Site site) throws SQLException {
    this.shape = shape;
    this.site = site;
    for (int i = 0; i < Operation.POOL_SIZE; i++) {
      tables.add(new JdbcTable<>(shape, site.jdbc()));
    }
  }

  @Override
  public Call<T> call(Operation operation) {
    JdbcTable<T> table = tables.get(0);
    Sql sql = Sql.jdbc(shape);
    String batch = "`executeBatch`, 5,000 rows each";
    String rewritten = batch + (site.h2() ? "" : ", `reWriteBatchedInserts`");
    return switch (operation) {
      case INSERT ->
          new Call<>(rewritten, work -> table.batch(sql.insert(), work.rows(), shape::values));
      case UPDATE ->
          new Call<>(batch, work -> table.batch(sql.update(), work.rows(), this::keyLast));
      case UPSERT ->
          new Call<>(rewritten, work -> table.batch(sql.upsert(), work.rows(), shape::values));
      case DELETE ->
          new Call<>(
              batch, work -> table.batch(sql.delete(), work.keys(), key -> new Object[] {key}));
      case READ ->
          new Call<>(
              "`executeQuery`" + (site.h2() ? "" : ", binary, fetch size 10,000"),
              work -> table.readAll(work.read()));
      case FIND, QUERY ->
          new Call<>(
              "one reused `PreparedStatement`", work -> table.findEach(work.keys(), work.read()));
      case INSERT_ONE ->
          new Call<>("one reused `PreparedStatement`", work -> table.insertEach(work.rows()));
      case FIND_CONCURRENT, QUERY_CONCURRENT ->
          new Call<>("a thread and a `PreparedStatement` per connection", this::findOnAll);
    };
  }

  @Override
  public void close() throws SQLException {
    threads.shutdown();
    for (JdbcTable<T> table : tables) {
      table.connection().close();
    }
  }

  private Object[] keyLast(T row) {
    Object[] values = shape.values(row);
    Collections.rotate(Arrays.asList(values), -1);
    return values;
  }

  private void findOnAll(Work<T> work) throws InterruptedException, ExecutionException {
    List<Callable<Work<T>>> shares = new ArrayList<>();
    for (List<Long> keys : Work.chunks(work.keys(), work.keys().size() / tables.size() + 1)) {
      JdbcTable<T> table = tables.get(shares.size());
      shares.add(
          () -> {
            table.findEach(keys, work.read());
            return work;
          });
    }
    for (Future<?> share : threads.invokeAll(shares, Call.LIMIT.toSeconds(), TimeUnit.SECONDS)) {
      share.get();
    }
  }
}
