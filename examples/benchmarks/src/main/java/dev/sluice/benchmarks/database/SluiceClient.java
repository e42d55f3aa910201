package dev.sluice.benchmarks.database;

import static dev.sluice.query.Field.field;
import static java.util.Objects.requireNonNull;

import dev.sluice.Database;
import dev.sluice.Store;
import dev.sluice.mapping.Getter;
import java.util.List;
import java.util.function.Function;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** Sluice, through its public API. */
final class SluiceClient<T> implements Client<T> {
  private final Database database;
  private final Store<T, Long> store;
  private final Getter<T, Long> id;
  private final String settings;

  /** The settings say, for the report, what is not default about the database. */
  SluiceClient(Shape<T> shape, Database database, String settings) {
    this.database = database;
    this.settings = settings;
    id = shape.id;
    store = database.store(shape.type, Long.class);
  }

  @Override
  public Call<T> call(Operation operation) {
    return switch (operation) {
      case INSERT -> batch("`insertAll`", Work::rows, store::insertAll);
      case UPDATE -> batch("`updateAll`", Work::rows, store::updateAll);
      case UPSERT -> batch("`upsertAll`", Work::rows, store::upsertAll);
      case DELETE -> batch("`deleteByKeys`", Work::keys, store::deleteByKeys);
      case READ ->
          new Call<>("`query().all()`" + settings, work -> work.readAll(store.query().all()));
      case FIND, FIND_CONCURRENT ->
          new Call<>("`find`" + settings, work -> work.findEach(operation.callers(), store::find));
      case QUERY, QUERY_CONCURRENT ->
          new Call<>(
              "`where(...).one()`" + settings,
              work ->
                  work.findEach(operation.callers(), key -> store.where(field(id).eq(key)).one()));
      case INSERT_ONE ->
          new Call<>(
              "`insert`" + settings,
              work -> Work.await(Flux.fromIterable(work.rows()).concatMap(store::insert)));
    };
  }

  @Override
  public void close() {
    database.close();
  }

  private <E> Call<T> batch(
      String name, Function<Work<T>, List<E>> input, Function<Flux<E>, Mono<Long>> write) {
    return new Call<>(
        name + settings,
        work -> {
          List<E> all = input.apply(work);
          long count = requireNonNull(write.apply(Flux.fromIterable(all)).block(Call.LIMIT));
          if (count != all.size()) {
            throw new IllegalStateException(
                name + " counted " + count + " of " + all.size() + " rows.");
          }
        });
  }
}
