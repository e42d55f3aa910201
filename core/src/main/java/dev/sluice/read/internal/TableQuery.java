package dev.sluice.read.internal;

import dev.sluice.connection.internal.Operation;
import dev.sluice.dialect.Sql;
import dev.sluice.error.InvalidInputException;
import dev.sluice.mapping.Kind;
import dev.sluice.mapping.Mappings;
import dev.sluice.mapping.Model;
import dev.sluice.mapping.Property;
import dev.sluice.mapping.ValueType;
import dev.sluice.query.Assignment;
import dev.sluice.query.Condition;
import dev.sluice.query.Field;
import dev.sluice.query.Include;
import dev.sluice.query.Order;
import dev.sluice.query.internal.Clause;
import dev.sluice.read.Page;
import dev.sluice.read.Query;
import dev.sluice.read.Results;
import dev.sluice.seal.Seal;
import dev.sluice.table.Ordering;
import dev.sluice.table.Selection;
import java.math.BigDecimal;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** A typed query: its criteria, and the ways to run them. */
record TableQuery<T, K>(Criteria criteria, TableReader<T, K> table) implements Query<T, K> {
  @Override
  public Query<T, K> where(Condition<? super T> condition) {
    return by(criteria.and(Clause.of(condition)));
  }

  @Override
  public Query<T, K> orderBy(Order<? super T> order) {
    return by(
        criteria.ordered(
            Stream.<Order<?>>concat(criteria.order().stream(), Stream.of(order)).toList()));
  }

  @Override
  public Query<T, K> limit(long rows) {
    return by(criteria.window(notNegative("limit", rows), criteria.offset()));
  }

  @Override
  public Query<T, K> offset(long rows) {
    return by(criteria.window(criteria.limit(), notNegative("offset", rows)));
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
    return table.includesNothing()
        ? objects(criteria).all()
        : Seal.result(loaded(objects(criteria).all()));
  }

  @Override
  public Mono<T> one() {
    return loaded(objects(criteria).one());
  }

  @Override
  public Mono<T> first() {
    return loaded(objects(criteria).first());
  }

  @Override
  public String sql() {
    return objects(criteria).sql();
  }

  @Override
  public Mono<Page<T>> page(int size, @Nullable String token) {
    return Seal.result(Mono.defer(() -> new Keyset(criteria).page(table, size, token)));
  }

  @Override
  public Mono<Long> count() {
    return Seal.result(criteria.locking(count(criteria)));
  }

  @Override
  public Mono<Boolean> exists() {
    // The order decides which row is locked, and nothing else.
    Criteria any = criteria.isLocking() ? criteria : criteria.ordered(List.of());
    return Seal.result(criteria.locking(count(any.atMost(1))).map(count -> count > 0));
  }

  @Override
  public Flux<K> keys() {
    return Seal.result(
        Flux.defer(
            () -> {
              table.keys.requireKey();
              Selection key = select(table.model.key());
              return new Selected<>(
                      criteria, key.sql(), row -> table.keys.load(key.read(row)), table.keys.type())
                  .all();
            }));
  }

  @Override
  public <V> Results<V> column(Field<? super T, V> field) {
    Property property = table.model.property(field.name());
    Selection column = select(List.of(property));
    return new Selected<>(
        criteria,
        column.sql(),
        row -> Nulls.mark(property.valueType().load(column.read(row)[0], property.toString())),
        typeOf(field));
  }

  @Override
  public <R> Results<R> as(Class<R> projection) {
    Model<R> model = table.model.projection(projection);
    Selection columns =
        select(
            model.properties().stream()
                .map(property -> table.model.property(property.name()))
                .toList());
    return new Selected<>(
        criteria, columns.sql(), row -> model.build(columns.read(row), null), projection);
  }

  @Override
  public <V> Mono<V> max(Field<? super T, V> field) {
    return Seal.result(criteria.locking(extreme(field, "max", " DESC")));
  }

  @Override
  public <V> Mono<V> min(Field<? super T, V> field) {
    return Seal.result(criteria.locking(extreme(field, "min", "")));
  }

  @Override
  public Mono<BigDecimal> sum(Field<? super T, ? extends Number> field) {
    Supplier<Sql> sql =
        () -> {
          Kind kind = table.model.property(field.name()).type().kind();
          return criteria.over(
              criteria.engine().syntax().sum(columnOf(field), kind), columnOf(field), "");
        };
    return Seal.result(
        criteria.locking(scalar("sum", BigDecimal.class, sql)).defaultIfEmpty(BigDecimal.ZERO));
  }

  @Override
  public Mono<Long> update(List<? extends Assignment<? super T>> assignments) {
    return Seal.result(new ConditionalWrites(criteria).update(List.copyOf(assignments)));
  }

  @Override
  public Mono<Long> delete() {
    return Seal.result(new ConditionalWrites(criteria).delete());
  }

  @Override
  public Mono<Boolean> deleteOne() {
    return Seal.result(new ConditionalWrites(criteria).deleteOne(count(criteria.atMost(2))));
  }

  private Mono<Long> count(Criteria rows) {
    return scalar("count", Long.class, () -> rows.over("COUNT(*)", "1 AS n", "")).single();
  }

  /** By ordering, which unlike {@code MAX} is defined for every type. */
  private <V> Mono<V> extreme(Field<? super T, V> field, String name, String direction) {
    return criteria.informedOne(
        () -> {
          String column = columnOf(field);
          String best = column + direction + criteria.engine().syntax().window("1", null);
          // Sorting the nulls away reads, and so locks, every chosen row; a filter might not.
          Sql sql =
              criteria.choosesRows()
                  ? criteria.over(
                      column,
                      column,
                      " ORDER BY CASE WHEN " + column + " IS NULL THEN 1 ELSE 0 END, " + best)
                  : criteria
                      .and(Clause.of(field.isNotNull()))
                      .over(column, column, " ORDER BY " + best);
          return value(name, sql, table.model.property(field.name()).valueType(), typeOf(field));
        });
  }

  private <V> Mono<V> scalar(String name, Class<V> type, Supplier<Sql> sql) {
    return criteria.informedOne(
        () -> value(name, sql.get(), Mappings.standard().valueType(type).orElseThrow(), type));
  }

  private <V> Mono<V> value(String name, Sql sql, ValueType stored, Class<V> type) {
    String operation = table.model + "." + name;
    Mono<List<Object>> rows =
        criteria
            .engine()
            .statements()
            .list(
                Operation.read(operation),
                sql,
                row -> Nulls.mark(stored.load(row.get(0, stored.sqlType()), operation)));
    return Nulls.one(rows.flatMapIterable(list -> list), type, operation);
  }

  /**
   * The transaction that loading relations may begin is not the caller's, and so holds no lock for
   * it.
   */
  private Flux<T> loaded(Flux<T> objects) {
    return criteria.locking(table.loaded(objects));
  }

  private Mono<T> loaded(Mono<T> object) {
    return table.includesNothing() ? object : Seal.result(loaded(object.flux()).singleOrEmpty());
  }

  private Results<T> objects(Criteria rows) {
    return new Selected<>(rows, table.columns.sql(), table::read, table.model.type());
  }

  private Selection select(List<Property> properties) {
    return new Selection(criteria.engine(), table.model, properties);
  }

  private String columnOf(Field<?, ?> field) {
    return criteria.engine().syntax().column(Ordering.comparable(table.model, field));
  }

  @SuppressWarnings("unchecked") // A field's value type is that of the property that it names.
  private <V> Class<V> typeOf(Field<?, V> field) {
    return (Class<V>) table.model.property(field.name()).valueType().javaType();
  }

  private Query<T, K> by(Criteria changed) {
    return new TableQuery<>(changed, table);
  }

  private static long notNegative(String what, long rows) {
    if (rows < 0) {
      throw new InvalidInputException("The " + what + " of a query must not be negative.");
    }
    return rows;
  }
}
