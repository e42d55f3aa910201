package dev.sluice.benchmarks.database;

import dev.sluice.benchmarks.harness.Postgres;
import io.vertx.core.Future;
import io.vertx.pgclient.PgBuilder;
import io.vertx.pgclient.PgConnectOptions;
import io.vertx.sqlclient.Pool;
import io.vertx.sqlclient.PoolOptions;
import io.vertx.sqlclient.Row;
import io.vertx.sqlclient.SqlClient;
import io.vertx.sqlclient.Tuple;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collector;

/** The Vert.x client, called on its own event loop, with prepared statements cached. */
final class VertxClient<T> implements Client<T> {
  private static final int CHUNK = 5_000;

  private final EventLoop loop = new EventLoop();
  private final Shape<T> shape;
  private final Sql sql;
  private final Pool pool;
  private final SqlClient single;
  private final String singleName;

  /** Single statements go through the pipelining client, or else through the plain pool. */
  VertxClient(Shape<T> shape, Postgres server, boolean pipelined) {
    this.shape = shape;
    sql = Sql.numbered(shape);
    PgConnectOptions options =
        new PgConnectOptions()
            .setHost(server.host())
            .setPort(server.port())
            .setDatabase(server.database())
            .setUser(server.user())
            .setPassword(server.password())
            .setCachePreparedStatements(true);
    PoolOptions size = new PoolOptions().setMaxSize(Operation.POOL_SIZE);
    pool = PgBuilder.pool().with(size).connectingTo(options).using(loop.vertx).build();
    single =
        pipelined
            ? PgBuilder.client().with(size).connectingTo(options).using(loop.vertx).build()
            : pool;
    singleName = "`preparedQuery` on " + (pipelined ? "the pipelining client" : "a `Pool`");
  }

  @Override
  public Call<T> call(Operation operation) {
    return switch (operation) {
      case INSERT -> batch(sql.insert(), 3, Work::rows, row -> tuple(row, 0));
      case UPDATE -> batch(sql.update(), 1, Work::rows, row -> tuple(row, -1));
      case UPSERT -> batch(sql.upsert(), 1, Work::rows, row -> tuple(row, 0));
      case DELETE -> batch(sql.delete(), 1, Work::keys, key -> Tuple.of(key));
      case READ -> loop.call("`preparedQuery` with `collecting`", 1, this::read);
      case FIND, FIND_CONCURRENT, QUERY, QUERY_CONCURRENT -> find(operation.callers());
      case INSERT_ONE -> insertOne(sql.insert());
    };
  }

  @Override
  public void close() {
    loop.close();
  }

  private Future<?> read(Work<T> work) {
    Collector<Row, Received, Received> each =
        Collector.of(work::read, (read, row) -> read.add(build(row)), (one, same) -> one);
    return pool.preparedQuery(sql.select()).collecting(each).execute();
  }

  private Call<T> find(int callers) {
    String text = sql.find();
    return loop.call(
        singleName,
        1,
        work ->
            EventLoop.forEach(
                work.keys(),
                callers,
                key ->
                    single
                        .preparedQuery(text)
                        .execute(Tuple.of(key))
                        .map(
                            rows -> {
                              rows.forEach(row -> work.read().add(key, build(row)));
                              return rows;
                            })));
  }

  private Call<T> insertOne(String text) {
    return loop.call(
        singleName,
        1,
        work ->
            EventLoop.forEach(
                work.rows(), 1, row -> single.preparedQuery(text).execute(tuple(row, 0))));
  }

  private <E> Call<T> batch(
      String text, int divisor, Function<Work<T>, List<E>> input, Function<E, Tuple> tuple) {
    return loop.call(
        "`executeBatch`, 5,000 rows each",
        divisor,
        work ->
            pool.withTransaction(
                connection ->
                    EventLoop.forEach(
                        Work.chunks(input.apply(work), CHUNK),
                        2,
                        chunk ->
                            connection
                                .preparedQuery(text)
                                .executeBatch(chunk.stream().map(tuple).toList()))));
  }

  /** A rotation of -1 moves the key to the end. */
  private Tuple tuple(T row, int rotation) {
    Object[] values = shape.values(row);
    for (int i = 0; i < values.length; i++) {
      if (values[i] instanceof Instant instant) {
        values[i] = instant.atOffset(ZoneOffset.UTC);
      }
    }
    Collections.rotate(Arrays.asList(values), rotation);
    return Tuple.wrap(values);
  }

  private T build(Row row) {
    return shape.build(new RowCells(row));
  }

  private record RowCells(Row row) implements Cells {
    @Override
    public long int64(int index) {
      return row.getLong(index);
    }

    @Override
    public int int32(int index) {
      return row.getInteger(index);
    }

    @Override
    public String text(int index) {
      return row.getString(index);
    }

    @Override
    public BigDecimal decimal(int index) {
      return row.getBigDecimal(index);
    }

    @Override
    public Instant instant(int index) {
      return row.getOffsetDateTime(index).toInstant();
    }
  }
}
