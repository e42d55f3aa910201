package dev.sluice.benchmarks.database;

import dev.sluice.benchmarks.harness.Postgres;
import io.vertx.core.Future;
import java.util.List;
import java.util.concurrent.CompletionStage;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.hibernate.cfg.Configuration;
import org.hibernate.reactive.provider.ReactiveServiceRegistryBuilder;
import org.hibernate.reactive.stage.Stage;
import org.hibernate.reactive.stage.Stage.StatelessSession;
import org.hibernate.reactive.vertx.VertxInstance;

/**
 * Hibernate Reactive, in stateless sessions on its own event loop. Queries build records, which
 * spares them the work of entities. Only the six-column row is mapped.
 */
final class HibernateClient<T> implements Client<T> {
  private static final int BATCH = 1_000;
  private static final String SELECT =
      "select id, name, email, quantity, price, created from narrow";
  private static final String QUERY = SELECT + " where id = ?1";

  private final EventLoop loop = new EventLoop();
  private final Stage.SessionFactory sessions;

  HibernateClient(Postgres server) {
    Configuration settings =
        new Configuration()
            .addAnnotatedClass(NarrowEntity.class)
            .setProperty(
                "jakarta.persistence.jdbc.url",
                "postgresql://" + server.host() + ":" + server.port() + "/" + server.database())
            .setProperty("jakarta.persistence.jdbc.user", server.user())
            .setProperty("jakarta.persistence.jdbc.password", server.password())
            .setProperty("hibernate.connection.pool_size", Operation.POOL_SIZE);
    VertxInstance vertx = () -> loop.vertx;
    sessions =
        settings
            .buildSessionFactory(
                new ReactiveServiceRegistryBuilder()
                    .addService(VertxInstance.class, vertx)
                    .applySettings(settings.getProperties())
                    .build())
            .unwrap(Stage.SessionFactory.class);
  }

  @Override
  public Call<T> call(Operation operation) {
    return switch (operation) {
      case INSERT ->
          batch("`insert`", Work::rows, (session, rows) -> session.insert(BATCH, entities(rows)));
      case UPDATE ->
          batch("`update`", Work::rows, (session, rows) -> session.update(BATCH, entities(rows)));
      case UPSERT ->
          batch(
              "`upsertAll`",
              Work::rows,
              (session, rows) -> session.upsertAll(BATCH, entities(rows)));
      case DELETE ->
          batch(
              "`delete` with `in`",
              Work::keys,
              (session, keys) ->
                  session
                      .createMutationQuery("delete from narrow where id in ?1")
                      .setParameter(1, keys)
                      .executeUpdate());
      case READ ->
          loop.call(
              "stateless `getResultList` of records",
              1,
              work ->
                  inSession(
                      session ->
                          session
                              .createSelectionQuery(SELECT, Narrow.class)
                              .getResultList()
                              .thenAccept(rows -> rows.forEach(work.read()::add))));
      case FIND, FIND_CONCURRENT ->
          find(
              "stateless `get`",
              operation.callers(),
              (session, key) ->
                  session.get(NarrowEntity.class, key).thenApply(NarrowEntity::toRecord));
      case QUERY, QUERY_CONCURRENT ->
          find(
              "stateless `getSingleResult` of a record",
              operation.callers(),
              (session, key) ->
                  session
                      .createSelectionQuery(QUERY, Narrow.class)
                      .setParameter(1, key)
                      .getSingleResult());
      case INSERT_ONE ->
          loop.call(
              "stateless `insert`",
              1,
              work ->
                  EventLoop.forEach(
                      work.rows(), 1, row -> inSession(session -> session.insert(entity(row)))));
    };
  }

  @Override
  public void close() {
    sessions.close();
    loop.close();
  }

  private Call<T> find(
      String name, int callers, BiFunction<StatelessSession, Long, CompletionStage<Narrow>> find) {
    return loop.call(
        name,
        1,
        work ->
            EventLoop.forEach(
                work.keys(),
                callers,
                key ->
                    inSession(
                        session ->
                            find.apply(session, key)
                                .thenAccept(row -> work.read().add(key, row)))));
  }

  private <E> Call<T> batch(
      String name,
      Function<Work<T>, List<E>> input,
      BiFunction<StatelessSession, List<E>, CompletionStage<?>> write) {
    return loop.call(
        "stateless " + name + ", 1,000 rows each",
        3,
        work ->
            inTransaction(
                session ->
                    EventLoop.forEach(
                        Work.chunks(input.apply(work), BATCH),
                        1,
                        chunk -> Future.fromCompletionStage(write.apply(session, chunk)))));
  }

  private Future<Void> inTransaction(Function<StatelessSession, Future<Void>> work) {
    return inSession(
        session -> session.withTransaction(transaction -> work.apply(session).toCompletionStage()));
  }

  /** Not {@code withStatelessSession}, which would give all callers on the loop one session. */
  private Future<Void> inSession(Function<StatelessSession, CompletionStage<Void>> work) {
    return Future.fromCompletionStage(sessions.openStatelessSession())
        .compose(
            session ->
                Future.fromCompletionStage(work.apply(session))
                    .eventually(() -> Future.fromCompletionStage(session.close())));
  }

  private Object[] entities(List<T> rows) {
    return rows.stream().map(this::entity).toArray();
  }

  private NarrowEntity entity(T row) {
    return NarrowEntity.of((Narrow) row);
  }
}
