package dev.sluice.read.internal;

import dev.sluice.query.Condition;
import dev.sluice.query.Field;
import dev.sluice.query.Order;
import dev.sluice.query.internal.Term;
import dev.sluice.read.NumberedPage;
import dev.sluice.read.Page;
import dev.sluice.read.Projection;
import dev.sluice.seal.Seal;
import dev.sluice.sql.Criteria;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** A typed query of another class, and the members of that class that are given terms. */
record TableProjection<T, R>(
    Criteria criteria, TableReader<T, ?> table, Class<R> type, Map<String, Term> given)
    implements Projection<T, R> {
  @Override
  public <V> Projection<T, R> with(Field<R, V> member, Field<? super T, V> value) {
    Map<String, Term> all = new LinkedHashMap<>(given);
    all.put(member.name(), Term.of(value));
    return new TableProjection<>(criteria, table, type, all);
  }

  @Override
  public Projection<T, R> where(Condition<? super T> condition) {
    return by(criteria.and(Term.of(condition)));
  }

  @Override
  public Projection<T, R> having(Condition<? super T> condition) {
    return by(criteria.having(Term.of(condition)));
  }

  @Override
  public Projection<T, R> distinct() {
    return by(criteria.distinct());
  }

  @Override
  public Projection<T, R> orderBy(Order<? super T> order) {
    return by(criteria.thenBy(order));
  }

  @Override
  public Projection<T, R> limit(long rows) {
    return by(criteria.limited(rows));
  }

  @Override
  public Projection<T, R> offset(long rows) {
    return by(criteria.skipping(rows));
  }

  @Override
  public Flux<R> all() {
    return Seal.result(Flux.defer(() -> selected().all()));
  }

  @Override
  public Mono<R> one() {
    return TableQuery.sealed(() -> selected().one());
  }

  @Override
  public Mono<R> first() {
    return TableQuery.sealed(() -> selected().first());
  }

  @Override
  public String sql() {
    return selected().sql();
  }

  @Override
  public Mono<Long> count() {
    return TableQuery.sealed(() -> selected().count());
  }

  @Override
  public Mono<Page<R>> page(int size, @Nullable String token) {
    return TableQuery.sealed(() -> Keyset.page(selected(), size, token));
  }

  @Override
  public Mono<NumberedPage<R>> pageAt(int number, int size) {
    return TableQuery.sealed(() -> NumberedPages.at(selected(), number, size));
  }

  private SelectResults<R> selected() {
    return new SelectResults<>(criteria, table.projector(type, given));
  }

  private Projection<T, R> by(Criteria changed) {
    return new TableProjection<>(changed, table, type, given);
  }
}
