package dev.sluice.benchmarks.database;

import static java.util.Objects.requireNonNull;

import dev.sluice.benchmarks.harness.Postgres;
import io.r2dbc.pool.ConnectionPool;
import io.r2dbc.pool.ConnectionPoolConfiguration;
import io.r2dbc.spi.Connection;
import io.r2dbc.spi.ConnectionFactories;
import io.r2dbc.spi.Readable;
import io.r2dbc.spi.Result;
import io.r2dbc.spi.Statement;
import java.lang.reflect.Array;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.List;
import java.util.function.Function;
import org.reactivestreams.Publisher;
import reactor.core.publisher.Flux;

/** The bare R2DBC driver, behind r2dbc-pool. */
final class DriverClient<T> implements Client<T> {
  private static final int CHUNK = 5_000;

  private final Shape<T> shape;
  private final Sql sql;
  private final ConnectionPool pool;
  private final boolean binary;

  DriverClient(Shape<T> shape, Postgres server, boolean binary) {
    this.shape = shape;
    this.binary = binary;
    sql = Sql.numbered(shape);
    pool = pool(server.url("forceBinary=" + binary));
  }

  static ConnectionPool pool(String url) {
    return new ConnectionPool(
        ConnectionPoolConfiguration.builder(ConnectionFactories.get(url))
            .initialSize(Operation.POOL_SIZE)
            .maxSize(Operation.POOL_SIZE)
            .build());
  }

  @Override
  public Call<T> call(Operation operation) {
    return switch (operation) {
      case INSERT -> arrays(sql.insertArrays());
      case UPDATE -> arrays(sql.updateArrays());
      case UPSERT -> arrays(sql.upsertArrays());
      case DELETE ->
          new Call<>(
              "`= any` array, 5,000 keys each",
              work ->
                  inChunks(
                      sql.deleteArray(),
                      work.keys(),
                      keys -> new Object[] {keys.toArray(Long[]::new)}));
      case READ ->
          new Call<>(
              "`row.get(i, type)`" + (binary ? ", `forceBinary`" : ""),
              work -> work.readAll(borrow(connection -> read(selectAll(connection)))));
      case FIND, FIND_CONCURRENT, QUERY, QUERY_CONCURRENT -> find(operation.callers());
      case INSERT_ONE -> insertOne(sql.insert());
    };
  }

  @Override
  public void close() {
    pool.dispose();
  }

  private Statement selectAll(Connection connection) {
    return binary
        ? connection.createStatement(sql.selectOthers()).bind(0, Sql.NO_KEY)
        : connection.createStatement(sql.select());
  }

  private Call<T> find(int callers) {
    String text = sql.find();
    return new Call<>(
        "`createStatement` on a pooled connection" + (binary ? ", `forceBinary`" : ""),
        work ->
            work.findEach(
                callers,
                key ->
                    borrow(connection -> read(connection.createStatement(text).bind(0, key)))
                        .singleOrEmpty()));
  }

  private Call<T> insertOne(String text) {
    return new Call<>(
        "`createStatement` on a pooled connection",
        work ->
            Work.await(
                Flux.fromIterable(work.rows())
                    .concatMap(
                        row -> borrow(connection -> write(connection, text, shape.values(row))))));
  }

  private Call<T> arrays(String text) {
    return new Call<>(
        "`unnest` arrays, 5,000 rows each", work -> inChunks(text, work.rows(), this::columns));
  }

  private <E> void inChunks(String text, List<E> all, Function<List<E>, Object[]> parameters) {
    Work.await(
        borrow(
            connection ->
                Flux.from(connection.beginTransaction())
                    .thenMany(Flux.fromIterable(Work.chunks(all, CHUNK)))
                    .flatMap(chunk -> write(connection, text, parameters.apply(chunk)), 2)
                    .thenEmpty(Flux.defer(connection::commitTransaction))));
  }

  private Object[] columns(List<T> rows) {
    Object[][] columns =
        shape.columns.stream()
            .map(column -> (Object[]) Array.newInstance(column.type().boxed, rows.size()))
            .toArray(Object[][]::new);
    for (int row = 0; row < rows.size(); row++) {
      Object[] values = shape.values(rows.get(row));
      for (int column = 0; column < values.length; column++) {
        columns[column][row] = values[column];
      }
    }
    return columns;
  }

  private static Flux<Long> write(Connection connection, String text, Object[] parameters) {
    Statement statement = connection.createStatement(text);
    for (int i = 0; i < parameters.length; i++) {
      statement.bind(i, parameters[i]);
    }
    return Flux.from(statement.execute()).flatMap(Result::getRowsUpdated);
  }

  private Flux<T> read(Statement statement) {
    return Flux.from(statement.execute())
        .concatMap(result -> result.map(row -> shape.build(new RowCells(row))));
  }

  private <R> Flux<R> borrow(Function<Connection, Publisher<R>> work) {
    return Flux.usingWhen(pool.create(), work, Connection::close);
  }

  private record RowCells(Readable row) implements Cells {
    @Override
    public long int64(int index) {
      return requireNonNull(row.get(index, Long.class));
    }

    @Override
    public int int32(int index) {
      return requireNonNull(row.get(index, Integer.class));
    }

    @Override
    public String text(int index) {
      return requireNonNull(row.get(index, String.class));
    }

    @Override
    public BigDecimal decimal(int index) {
      return requireNonNull(row.get(index, BigDecimal.class));
    }

    @Override
    public Instant instant(int index) {
      return requireNonNull(row.get(index, Instant.class));
    }
  }
}
