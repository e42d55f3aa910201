package dev.sluice.benchmarks.database;

import dev.sluice.benchmarks.harness.Postgres;
import io.r2dbc.pool.ConnectionPool;
import java.util.function.Function;
import org.springframework.data.r2dbc.core.R2dbcEntityTemplate;
import org.springframework.data.relational.core.query.Criteria;
import org.springframework.data.relational.core.query.Query;
import org.springframework.r2dbc.connection.R2dbcTransactionManager;
import org.springframework.transaction.reactive.TransactionalOperator;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** Spring Data R2DBC, through the template that its repositories call. */
final class SpringClient<T> implements Client<T> {
  private static final int KEYS_PER_DELETE = 1_000;

  private final Class<T> type;
  private final ConnectionPool pool;
  private final R2dbcEntityTemplate template;
  private final TransactionalOperator transaction;
  private final boolean tuned;

  /**
   * Plain, it writes row after row as {@code saveAll} does. Tuned, it pipelines and reads binary.
   */
  SpringClient(Shape<T> shape, Postgres server, boolean tuned) {
    this.tuned = tuned;
    type = shape.type;
    pool = DriverClient.pool(server.url("forceBinary=" + tuned));
    template = new R2dbcEntityTemplate(pool);
    transaction = TransactionalOperator.create(new R2dbcTransactionManager(pool));
  }

  @Override
  public Call<T> call(Operation operation) {
    String format = tuned ? ", `forceBinary`" : "";
    return switch (operation) {
      case INSERT -> batch("insert", template::insert);
      case UPDATE -> batch("update", template::update);
      case UPSERT -> batch("upsert", template::upsert);
      case DELETE ->
          new Call<>(
              "`delete` with `in`, 1,000 keys each",
              5,
              work ->
                  Work.await(
                      Flux.fromIterable(Work.chunks(work.keys(), KEYS_PER_DELETE))
                          .concatMap(
                              keys ->
                                  template.delete(Query.query(Criteria.where("id").in(keys)), type))
                          .as(transaction::transactional)));
      case READ ->
          new Call<>(
              "`select(type).all()`" + format,
              work -> work.readAll(template.select(type).matching(everyRow()).all()));
      case FIND, QUERY -> new Call<>("`selectOne`" + format, work -> work.findEach(1, this::find));
      case INSERT_ONE ->
          new Call<>(
              "`insert`",
              work -> Work.await(Flux.fromIterable(work.rows()).concatMap(template::insert)));
      case FIND_CONCURRENT, QUERY_CONCURRENT ->
          new Call<>(
              "`selectOne`" + format, 4, work -> work.findEach(Operation.CALLERS, this::find));
    };
  }

  @Override
  public void close() {
    pool.dispose();
  }

  private Query everyRow() {
    return tuned ? Query.query(Criteria.where("id").not(Sql.NO_KEY)) : Query.empty();
  }

  private Mono<T> find(Long key) {
    return template.selectOne(Query.query(Criteria.where("id").is(key)), type);
  }

  private Call<T> batch(String method, Function<T, Mono<T>> write) {
    String name =
        "`" + method + "` per row, " + (tuned ? "32 pipelined" : "in turn as in `saveAll`");
    return new Call<>(
        name,
        20,
        work ->
            Work.await(
                Flux.fromIterable(work.rows())
                    .flatMap(write, tuned ? 32 : 1)
                    .as(transaction::transactional)));
  }
}
