package dev.sluice.read.internal;

import dev.sluice.error.InvalidInputException;
import dev.sluice.query.Assignment;
import dev.sluice.query.Condition;
import dev.sluice.query.Field;
import dev.sluice.query.Include;
import dev.sluice.query.Order;
import dev.sluice.query.internal.Term;
import dev.sluice.read.NumberedPage;
import dev.sluice.read.Page;
import dev.sluice.read.Projection;
import dev.sluice.read.Query;
import dev.sluice.read.Results;
import dev.sluice.seal.Seal;
import dev.sluice.sql.Criteria;
import dev.sluice.write.internal.ConditionalWrites;
import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** A typed query: its criteria, and the ways to run them. */
record TableQuery<T, K>(Criteria criteria, TableReader<T, K> table) implements Query<T, K> {

  @Override
  public Query<T, K> where(Condition<? super T> condition) {
    return by(criteria.and(Term.of(condition)));
  }

  @Override
  public Query<T, K> groupBy(Field<? super T, ?> field) {
    return by(criteria.groupedBy(Term.of(field)));
  }

  @Override
  public Query<T, K> having(Condition<? super T> condition) {
    return by(criteria.having(Term.of(condition)));
  }

  @Override
  public Query<T, K> distinct() {
    return by(criteria.distinct());
  }

  @Override
  public Query<T, K> orderBy(Order<? super T> order) {
    return by(criteria.thenBy(order));
  }

  @Override
  public Query<T, K> limit(long rows) {
    return by(criteria.limited(rows));
  }

  @Override
  public Query<T, K> offset(long rows) {
    return by(criteria.skipping(rows));
  }

  @Override
  public Query<T, K> forUpdate() {
    return by(criteria.locked(" FOR UPDATE"));
  }

  @Override
  public Query<T, K> forUpdateSkipLocked() {
    return by(criteria.locked(" FOR UPDATE SKIP LOCKED"));
  }

  @Override
  public Query<T, K> with(Include<? super T> include) {
    return new TableQuery<>(criteria, table.with(include));
  }

  @Override
  public Flux<T> all() {
    return objects().all();
  }

  @Override
  public Mono<T> one() {
    return objects().one();
  }

  @Override
  public Mono<T> first() {
    return objects().first();
  }

  @Override
  public String sql() {
    return objects().sql();
  }

  @Override
  public Mono<Page<T>> page(int size, @Nullable String token) {
    return sealed(() -> Keyset.page(objects(), size, token));
  }

  @Override
  public Mono<NumberedPage<T>> pageAt(int number, int size) {
    return sealed(() -> NumberedPages.at(objects(), number, size));
  }

  @Override
  public Mono<Long> count() {
    return sealed(() -> objects().count());
  }

  @Override
  public Mono<Boolean> exists() {
    return sealed(() -> Summaries.count(anyRow()).map(count -> count > 0));
  }

  @Override
  public Flux<K> keys() {
    return Seal.result(
        Flux.defer(
            () -> new SelectResults<>(criteria, ValueOutput.keys(criteria, table.keys)).all()));
  }

  @Override
  public <V> Results<V> column(Field<? super T, V> field) {
    return new SelectResults<>(criteria, ValueOutput.of(criteria, field));
  }

  @Override
  public <R> Results<R> as(Class<R> projection) {
    return new SelectResults<>(criteria, table.projector(projection, Map.of()));
  }

  @Override
  public <R> Projection<T, R> select(Class<R> projection) {
    return new TableProjection<>(criteria, table, projection, Map.of());
  }

  @Override
  public <V> Mono<V> max(Field<? super T, V> field) {
    return sealed(() -> Summaries.extreme(objects().criteria(), field, true));
  }

  @Override
  public <V> Mono<V> min(Field<? super T, V> field) {
    return sealed(() -> Summaries.extreme(objects().criteria(), field, false));
  }

  @Override
  public Mono<BigDecimal> sum(Field<? super T, ? extends Number> field) {
    return sealed(() -> Summaries.sum(objects().criteria(), field));
  }

  @Override
  public Mono<Long> update(List<? extends Assignment<? super T>> assignments) {
    return Seal.result(writes().update(List.copyOf(assignments)));
  }

  @Override
  public Flux<T> updateReturning(List<? extends Assignment<? super T>> assignments) {
    EntityOutput<T> output = table.objects;
    return committed(
        writes()
            .updateReturning(List.copyOf(assignments), output.cells().stored(), output::read)
            .flatMap(rows -> output.loaded(Flux.fromIterable(rows)).collectList()));
  }

  @Override
  public Mono<Long> delete() {
    return Seal.result(writes().delete());
  }

  @Override
  public Flux<T> deleteReturning() {
    EntityOutput<T> output = table.objects;
    return output.isComplete()
        ? committed(writes().deleteReturning(output.cells().stored(), output::read))
        : Seal.result(
            Flux.<T>error(
                new InvalidInputException(
                    "The relations of a deleted "
                        + criteria.model()
                        + " cannot be loaded. Read them before the delete.")));
  }

  @Override
  public Mono<Boolean> deleteOne() {
    return Seal.result(writes().deleteOne(Summaries.countUnlocked(objects().criteria().atMost(2))));
  }

  /** What is wrong with a query is an error of its result. */
  static <V> Mono<V> sealed(Supplier<Mono<V>> result) {
    return Seal.result(Mono.defer(result));
  }

  /** The order decides which row is locked, and nothing else. */
  private Criteria anyRow() {
    Criteria rows = objects().criteria();
    return (rows.isLocking() ? rows : rows.ordered(List.of())).atMost(1);
  }

  private SelectResults<T> objects() {
    return new SelectResults<>(criteria, table.objects);
  }

  private ConditionalWrites writes() {
    return new ConditionalWrites(objects().criteria());
  }

  /** A row that cannot be read undoes the write, and a subscriber that leaves early does not. */
  private Flux<T> committed(Mono<List<T>> write) {
    return Seal.result(
        criteria.environment().connections().atomic(write).single().flatMapIterable(rows -> rows));
  }

  private Query<T, K> by(Criteria changed) {
    return new TableQuery<>(changed, table);
  }
}
