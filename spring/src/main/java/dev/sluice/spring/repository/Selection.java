package dev.sluice.spring.repository;

import dev.sluice.mapping.Property;
import dev.sluice.query.Condition;
import dev.sluice.query.Expressions;
import dev.sluice.query.Field;
import dev.sluice.query.Order;
import dev.sluice.read.Query;
import java.util.Collection;
import java.util.List;
import org.springframework.dao.IncorrectResultSizeDataAccessException;
import org.springframework.data.domain.Limit;
import org.springframework.data.domain.Page;
import org.springframework.data.domain.PageImpl;
import org.springframework.data.domain.Pageable;
import org.springframework.data.domain.Slice;
import org.springframework.data.domain.SliceImpl;
import org.springframework.data.domain.Sort;
import org.springframework.data.projection.ProjectionFactory;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/**
 * Some rows, with Spring Data's ways to sort, cut and project them.
 *
 * @param rows the condition and the lock
 * @param limit the most results, or -1 for all
 */
record Selection<T>(
    Entity<T, ?> entity,
    Query<T, ?> rows,
    Sort sort,
    long offset,
    long limit,
    boolean distinct,
    Projection<T> projection) {
  static <T> Selection<T> of(Entity<T, ?> entity, ProjectionFactory proxies) {
    return new Selection<>(
        entity,
        entity.store.query(),
        Sort.unsorted(),
        0,
        -1,
        false,
        Projection.none(entity, proxies));
  }

  Selection<T> where(Condition<T> condition) {
    return over(rows.where(condition));
  }

  Selection<T> over(Query<T, ?> other) {
    return new Selection<>(entity, other, sort, offset, limit, distinct, projection);
  }

  Selection<T> sorted(Sort more) {
    return more.isUnsorted() ? this : sortedOnly(sort.and(more));
  }

  Selection<T> sortedOnly(Sort other) {
    return new Selection<>(entity, rows, other, offset, limit, distinct, projection);
  }

  Selection<T> limited(Limit most) {
    return most.isLimited() ? cut(offset, most.max()) : this;
  }

  Selection<T> cut(long newOffset, long newLimit) {
    return new Selection<>(entity, rows, sort, newOffset, newLimit, distinct, projection);
  }

  Selection<T> paged(Pageable pageable) {
    return (pageable.isPaged() ? cut(pageable.getOffset(), pageable.getPageSize()) : this)
        .sorted(pageable.getSort());
  }

  Selection<T> withoutRepeats() {
    return new Selection<>(entity, rows, sort, offset, limit, true, projection);
  }

  Selection<T> as(Class<?> type) {
    return new Selection<>(entity, rows, sort, offset, limit, distinct, projection.as(type));
  }

  Selection<T> keeping(Collection<String> properties) {
    return new Selection<>(
        entity, rows, sort, offset, limit, distinct, projection.keeping(properties));
  }

  Flux<?> all() {
    if (comparesResults() && projection.canCompare(sort)) {
      return projection.all(query().distinct());
    } else if (comparesResults()) {
      Flux<T> different = ordered().all().distinct(projection::identity).skip(offset);
      return entity
          .callbacks
          .afterRead(limit < 0 ? different : different.take(limit, false))
          .map(projection::from);
    }
    return projection.all(query());
  }

  Mono<?> one() {
    return comparesResults()
        ? all()
            .singleOrEmpty()
            .onErrorMap(
                IndexOutOfBoundsException.class,
                several -> new IncorrectResultSizeDataAccessException(1))
        : projection.one(query());
  }

  /** The total is asked for only if the page does not show it. */
  Mono<Page<Object>> page(Pageable pageable) {
    long skipped = pageable.isPaged() ? pageable.getOffset() : 0;
    return list(paged(pageable))
        .flatMap(
            items -> {
              boolean last =
                  pageable.isUnpaged()
                      || (items.size() < pageable.getPageSize()
                          && (skipped == 0 || !items.isEmpty()));
              Mono<Long> total =
                  last
                      ? Mono.just(skipped + items.size())
                      : comparesResults() ? cut(0, -1).all().count() : rows.count();
              return total.map(count -> new PageImpl<>(items, pageable, count));
            });
  }

  Mono<Slice<Object>> slice(Pageable pageable) {
    Selection<T> page = paged(pageable);
    return list(pageable.isPaged() ? page.cut(page.offset, page.limit + 1) : page)
        .map(
            items -> {
              boolean more = pageable.isPaged() && items.size() > pageable.getPageSize();
              return new SliceImpl<>(
                  more ? items.subList(0, pageable.getPageSize()) : items, pageable, more);
            });
  }

  /** The rows in their order, and cut. */
  Query<T, ?> query() {
    Query<T, ?> query = offset == 0 ? ordered() : ordered().offset(offset);
    return limit < 0 ? query : query.limit(limit);
  }

  /** Whole rows with a key differ anyway. */
  boolean comparesResults() {
    return distinct && (projection.isNarrow() || entity.model.key().isEmpty());
  }

  @SuppressWarnings("unchecked") // Only a field of text is put in lower case.
  private Query<T, ?> ordered() {
    Query<T, ?> query = rows;
    for (Sort.Order step : sort) {
      Property property = entity.property(step.getProperty());
      Field<T, ?> field = Field.named(property.name());
      if (step.getNullHandling()
          == (step.isDescending() ? Sort.NullHandling.NULLS_LAST : Sort.NullHandling.NULLS_FIRST)) {
        query =
            query.orderBy(new Order<>(Expressions.matches(field.isNull()), !step.isDescending()));
      }
      boolean anyCase = step.isIgnoreCase() && property.valueType().javaType() == String.class;
      query =
          query.orderBy(
              new Order<>(
                  anyCase ? Expressions.lower((Field<T, String>) field) : field,
                  step.isDescending()));
    }
    return query;
  }

  private static Mono<List<Object>> list(Selection<?> selection) {
    return selection.all().cast(Object.class).collectList();
  }
}
