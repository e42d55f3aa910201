package dev.sluice.spring.repository;

import dev.sluice.Store;
import dev.sluice.query.Condition;
import dev.sluice.spring.SluiceRepository;
import java.util.function.Function;
import org.reactivestreams.Publisher;
import org.springframework.data.domain.Example;
import org.springframework.data.domain.Sort;
import org.springframework.data.projection.ProjectionFactory;
import org.springframework.data.repository.query.FluentQuery;
import org.springframework.util.Assert;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/**
 * The methods that a repository inherits from Spring Data's interfaces.
 *
 * @param <T> the mapped class
 * @param <K> its key
 */
public final class StoreRepository<T, K> implements SluiceRepository<T, K> {
  private final Entity<T, K> entity;
  private final Store<T, K> store;
  private final Saves<T, K> saves;
  private final Selection<T> everything;

  StoreRepository(Entity<T, K> entity, ProjectionFactory projections) {
    this.entity = entity;
    this.store = entity.store;
    this.saves = new Saves<>(entity);
    this.everything = Selection.of(entity, projections);
  }

  @Override
  public Store<T, K> store() {
    return store;
  }

  @Override
  @SuppressWarnings("unchecked") // What is emitted is the object, or a copy of its class.
  public <S extends T> Mono<S> save(S object) {
    return (Mono<S>) saves.one(given(object));
  }

  @Override
  public <S extends T> Flux<S> saveAll(Iterable<S> objects) {
    return saveAll(Flux.fromIterable(given(objects)));
  }

  @Override
  @SuppressWarnings("unchecked") // As for save.
  public <S extends T> Flux<S> saveAll(Publisher<S> objects) {
    return (Flux<S>) saves.all(given(objects));
  }

  @Override
  public Mono<T> findById(K key) {
    return entity.callbacks.afterRead(store.find(given(key)));
  }

  @Override
  public Mono<T> findById(Publisher<K> key) {
    return Mono.from(given(key)).flatMap(this::findById);
  }

  @Override
  public Mono<Boolean> existsById(K key) {
    return store.find(given(key)).hasElement();
  }

  @Override
  public Mono<Boolean> existsById(Publisher<K> key) {
    return Mono.from(given(key)).flatMap(store::find).hasElement();
  }

  @Override
  public Flux<T> findAll() {
    return entity.callbacks.afterRead(store.query().all());
  }

  @Override
  public Flux<T> findAll(Sort sort) {
    return everything.sorted(given(sort)).all().cast(entity.getJavaType());
  }

  @Override
  public Flux<T> findAllById(Iterable<K> keys) {
    return findAllById(Flux.fromIterable(given(keys)));
  }

  @Override
  public Flux<T> findAllById(Publisher<K> keys) {
    return entity.callbacks.afterRead(store.findByKeys(Flux.from(given(keys)).distinct()));
  }

  @Override
  public Mono<Long> count() {
    return store.query().count();
  }

  @Override
  public Mono<Void> deleteById(K key) {
    return store.deleteByKey(given(key)).then();
  }

  @Override
  public Mono<Void> deleteById(Publisher<K> keys) {
    return store.deleteByKeys(given(keys)).then();
  }

  @Override
  public Mono<Void> delete(T object) {
    return deleteById(entity.getRequiredId(given(object)));
  }

  @Override
  public Mono<Void> deleteAllById(Iterable<? extends K> keys) {
    return store.deleteByKeys(Flux.fromIterable(given(keys))).then();
  }

  @Override
  public Mono<Void> deleteAll(Iterable<? extends T> objects) {
    return deleteAll(Flux.fromIterable(given(objects)));
  }

  @Override
  public Mono<Void> deleteAll(Publisher<? extends T> objects) {
    return deleteById(Flux.from(given(objects)).map(entity::getRequiredId));
  }

  @Override
  public Mono<Void> deleteAll() {
    return store.where(Condition.<T>everyRow()).delete().then();
  }

  @Override
  public <S extends T> Mono<S> findOne(Example<S> example) {
    return like(example).one();
  }

  @Override
  public <S extends T> Flux<S> findAll(Example<S> example) {
    return like(example).all();
  }

  @Override
  public <S extends T> Flux<S> findAll(Example<S> example, Sort sort) {
    return like(example).sortBy(sort).all();
  }

  @Override
  public <S extends T> Mono<Long> count(Example<S> example) {
    return like(example).count();
  }

  @Override
  public <S extends T> Mono<Boolean> exists(Example<S> example) {
    return like(example).exists();
  }

  @Override
  public <S extends T, R, P extends Publisher<R>> P findBy(
      Example<S> example, Function<FluentQuery.ReactiveFluentQuery<S>, P> query) {
    return query.apply(like(example));
  }

  private <S extends T> ExampleQuery<S> like(Example<S> example) {
    return new ExampleQuery<>(
        everything.where(Conditions.like(given(example), entity.model)), example.getProbeType());
  }

  private static <V> V given(V argument) {
    Assert.notNull(argument, "A repository's argument must not be null.");
    return argument;
  }
}
