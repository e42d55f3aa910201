package dev.sluice.spring.repository;

import java.util.Collection;
import org.springframework.data.domain.Limit;
import org.springframework.data.domain.Page;
import org.springframework.data.domain.Pageable;
import org.springframework.data.domain.ScrollPosition;
import org.springframework.data.domain.Slice;
import org.springframework.data.domain.Sort;
import org.springframework.data.domain.Window;
import org.springframework.data.repository.query.FluentQuery.ReactiveFluentQuery;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** The fluent steps of a query by example. */
record ExampleQuery<R>(Selection<?> selection, Class<R> type) implements ReactiveFluentQuery<R> {
  @Override
  public ReactiveFluentQuery<R> sortBy(Sort sort) {
    return new ExampleQuery<>(selection.sorted(sort), type);
  }

  @Override
  public ReactiveFluentQuery<R> limit(int limit) {
    return new ExampleQuery<>(
        selection.limited(limit == 0 ? Limit.unlimited() : Limit.of(limit)), type);
  }

  @Override
  public <V> ReactiveFluentQuery<V> as(Class<V> other) {
    return new ExampleQuery<>(selection.as(other), other);
  }

  @Override
  public ReactiveFluentQuery<R> project(Collection<String> properties) {
    return new ExampleQuery<>(selection.keeping(properties), type);
  }

  @Override
  public Mono<R> one() {
    return selection.one().cast(type);
  }

  @Override
  public Mono<R> first() {
    return selection.limited(Limit.of(1)).one().cast(type);
  }

  @Override
  public Flux<R> all() {
    return selection.all().cast(type);
  }

  @Override
  public Mono<Window<R>> scroll(ScrollPosition position) {
    return Windows.at(selection, position).map(window -> window.map(type::cast));
  }

  @Override
  public Mono<Page<R>> page(Pageable pageable) {
    return selection.page(pageable).map(page -> page.map(type::cast));
  }

  @Override
  public Mono<Slice<R>> slice(Pageable pageable) {
    return selection.slice(pageable).map(slice -> slice.map(type::cast));
  }

  @Override
  public Mono<Long> count() {
    return selection.rows().count();
  }

  @Override
  public Mono<Boolean> exists() {
    return selection.rows().exists();
  }
}
