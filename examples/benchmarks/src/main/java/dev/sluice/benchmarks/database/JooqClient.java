package dev.sluice.benchmarks.database;

import dev.sluice.benchmarks.harness.MarkdownTable;
import dev.sluice.benchmarks.harness.Postgres;
import io.r2dbc.pool.ConnectionPool;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.jooq.DSLContext;
import org.jooq.Field;
import org.jooq.InsertValuesStepN;
import org.jooq.Record;
import org.jooq.RowN;
import org.jooq.SQLDialect;
import org.jooq.Table;
import org.jooq.conf.Settings;
import org.jooq.impl.DSL;
import org.reactivestreams.Publisher;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** jOOQ on R2DBC, with set-based statements and typed fields. */
final class JooqClient<T> implements Client<T> {
  private static final int ROWS_PER_STATEMENT = 500;
  private static final int KEYS_PER_STATEMENT = 5_000;

  static {
    System.setProperty("org.jooq.no-logo", "true");
    System.setProperty("org.jooq.no-tips", "true");
  }

  private final Shape<T> shape;
  private final ConnectionPool pool;
  private final DSLContext jooq;
  private final Table<Record> table;
  private final Field<Long> id;
  private final List<Field<?>> fields = new ArrayList<>();

  JooqClient(Shape<T> shape, Postgres server) {
    this.shape = shape;
    pool = DriverClient.pool(server.url());
    jooq = DSL.using(pool, SQLDialect.POSTGRES, new Settings().withExecuteLogging(false));
    table = DSL.table(DSL.name(shape.table));
    id = DSL.field(DSL.name(shape.table, "id"), Long.class);
    shape.columns.forEach(
        column -> fields.add(DSL.field(DSL.name(column.name()), column.type().boxed)));
  }

  @Override
  public Call<T> call(Operation operation) {
    return switch (operation) {
      case INSERT -> batch("multi-row `insertInto`", ROWS_PER_STATEMENT, Work::rows, this::insert);
      case UPDATE -> batch("`update` from `values`", ROWS_PER_STATEMENT, Work::rows, this::update);
      case UPSERT ->
          batch(
              "multi-row `onConflict`",
              ROWS_PER_STATEMENT,
              Work::rows,
              (sql, rows) ->
                  insert(sql, rows)
                      .onConflict(fields.get(0))
                      .doUpdate()
                      .set(assignments("excluded")));
      case DELETE ->
          batch(
              "`deleteFrom` with `any`",
              KEYS_PER_STATEMENT,
              Work::keys,
              (sql, keys) ->
                  sql.deleteFrom(table).where(id.eq(DSL.any(keys.toArray(Long[]::new)))));
      case READ ->
          new Call<>(
              "`select` as a `Flux`",
              work -> work.readAll(Flux.from(jooq.select(fields).from(table)).map(this::build)));
      case FIND, QUERY -> new Call<>("`select` with `where`", work -> work.findEach(1, this::find));
      case INSERT_ONE ->
          new Call<>(
              "`insertInto`",
              work ->
                  Work.await(
                      Flux.fromIterable(work.rows()).concatMap(row -> insert(jooq, List.of(row)))));
      case FIND_CONCURRENT, QUERY_CONCURRENT ->
          new Call<>(
              "`select` with `where`", 4, work -> work.findEach(Operation.CALLERS, this::find));
    };
  }

  @Override
  public void close() {
    pool.dispose();
  }

  private <E> Call<T> batch(
      String name,
      int size,
      Function<Work<T>, List<E>> input,
      BiFunction<DSLContext, List<E>, Publisher<Integer>> statement) {
    return new Call<>(
        name + ", " + MarkdownTable.whole(size) + " rows each",
        5,
        work ->
            Work.await(
                jooq.transactionPublisher(
                    transaction ->
                        Flux.fromIterable(Work.chunks(input.apply(work), size))
                            .concatMap(chunk -> statement.apply(transaction.dsl(), chunk)))));
  }

  private InsertValuesStepN<Record> insert(DSLContext sql, List<T> rows) {
    InsertValuesStepN<Record> insert = sql.insertInto(table, fields);
    for (T row : rows) {
      insert = insert.values(shape.values(row));
    }
    return insert;
  }

  private Publisher<Integer> update(DSLContext sql, List<T> rows) {
    RowN[] values = rows.stream().map(row -> DSL.row(shape.values(row))).toArray(RowN[]::new);
    String[] names = fields.stream().map(Field::getName).toArray(String[]::new);
    return sql.update(table)
        .set(assignments("v"))
        .from(DSL.values(values).as("v", names))
        .where(id.eq(DSL.field(DSL.name("v", "id"), Long.class)));
  }

  private Map<Field<?>, Field<?>> assignments(String source) {
    Map<Field<?>, Field<?>> assignments = new LinkedHashMap<>();
    for (Field<?> field : fields.subList(1, fields.size())) {
      assignments.put(field, DSL.field(DSL.name(source, field.getName()), field.getDataType()));
    }
    return assignments;
  }

  private Mono<T> find(Long key) {
    return Flux.from(jooq.select(fields).from(table).where(id.eq(key)))
        .map(this::build)
        .singleOrEmpty();
  }

  private T build(Record row) {
    return shape.build(new RecordCells(row));
  }

  private record RecordCells(Record row) implements Cells {
    @Override
    public long int64(int index) {
      return (Long) row.get(index);
    }

    @Override
    public int int32(int index) {
      return (Integer) row.get(index);
    }

    @Override
    public String text(int index) {
      return (String) row.get(index);
    }

    @Override
    public BigDecimal decimal(int index) {
      return (BigDecimal) row.get(index);
    }

    @Override
    public Instant instant(int index) {
      return (Instant) row.get(index);
    }
  }
}
