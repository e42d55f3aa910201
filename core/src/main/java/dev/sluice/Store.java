package dev.sluice;

import dev.sluice.graph.TreeWriter;
import dev.sluice.graph.internal.GraphLoader;
import dev.sluice.graph.internal.GraphTables;
import dev.sluice.graph.internal.tree.Trees;
import dev.sluice.mapping.Model;
import dev.sluice.mapping.internal.model.KeyType;
import dev.sluice.query.Field;
import dev.sluice.query.Include;
import dev.sluice.read.EntityReader;
import dev.sluice.read.Query;
import dev.sluice.read.internal.TableReader;
import dev.sluice.table.StoreEnvironment;
import dev.sluice.write.Change;
import dev.sluice.write.EntityWriter;
import dev.sluice.write.LoadOptions;
import dev.sluice.write.LoadProgress;
import dev.sluice.write.internal.TableWriter;
import java.util.List;
import java.util.function.LongFunction;
import org.reactivestreams.Publisher;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/**
 * Reads and writes the objects of one table. It is safe to share.
 *
 * @param <T> the mapped class
 * @param <K> its key
 */
public final class Store<T, K> implements EntityReader<T, K>, EntityWriter<T, K>, TreeWriter<T> {
  private final EntityReader<T, K> reader;
  private final EntityWriter<T, K> writer;
  private final TreeWriter<T> trees;

  Store(StoreEnvironment environment, GraphTables tables, Model<T> model, Class<K> keyType) {
    KeyType<K> keys = new KeyType<>(model, keyType);
    this.reader = new TableReader<>(environment, model, keys, new GraphLoader(tables));
    this.writer = new TableWriter<>(environment, model, keys);
    this.trees = new Trees<>(tables, model, model.relations().isEmpty() ? 0 : Integer.MAX_VALUE);
  }

  @Override
  public Mono<T> insert(T object) {
    return writer.insert(object);
  }

  @Override
  public Mono<Long> insertAll(Publisher<? extends T> objects) {
    return writer.insertAll(objects);
  }

  @Override
  public Flux<T> insertAllReturning(Publisher<? extends T> objects) {
    return writer.insertAllReturning(objects);
  }

  @Override
  public Mono<T> insertIfAbsent(T object) {
    return writer.insertIfAbsent(object);
  }

  @Override
  public Mono<Long> insertAllIfAbsent(Publisher<? extends T> objects) {
    return writer.insertAllIfAbsent(objects);
  }

  @Override
  public Mono<T> update(T object) {
    return writer.update(object);
  }

  @Override
  public Mono<Long> updateAll(Publisher<? extends T> objects) {
    return writer.updateAll(objects);
  }

  @Override
  public Mono<T> updateKey(K oldKey, T object) {
    return writer.updateKey(oldKey, object);
  }

  @Override
  public Mono<Long> updateKeys(Publisher<Change<K, T>> changes) {
    return writer.updateKeys(changes);
  }

  @Override
  public Mono<T> updateIfUnchanged(T original, T changed) {
    return writer.updateIfUnchanged(original, changed);
  }

  @Override
  public Mono<Long> updateAllIfUnchanged(Publisher<Change<T, T>> changes) {
    return writer.updateAllIfUnchanged(changes);
  }

  @Override
  public Mono<T> upsert(T object) {
    return writer.upsert(object);
  }

  @Override
  public Mono<Long> upsertAll(Publisher<? extends T> objects) {
    return writer.upsertAll(objects);
  }

  @Override
  public Flux<T> upsertAllReturning(Publisher<? extends T> objects) {
    return writer.upsertAllReturning(objects);
  }

  @Override
  public Mono<Boolean> delete(T object) {
    return writer.delete(object);
  }

  @Override
  public Mono<Long> deleteAll(Publisher<? extends T> objects) {
    return writer.deleteAll(objects);
  }

  @Override
  public Mono<Boolean> deleteByKey(K key) {
    return writer.deleteByKey(key);
  }

  @Override
  public Mono<Long> deleteByKeys(Publisher<? extends K> keys) {
    return writer.deleteByKeys(keys);
  }

  @Override
  public Flux<LoadProgress> load(Publisher<? extends T> objects, LoadOptions<T> options) {
    return writer.load(objects, options);
  }

  @Override
  public Flux<LoadProgress> loadFrom(
      LongFunction<? extends Publisher<? extends T>> source, LoadOptions<T> options) {
    return writer.loadFrom(source, options);
  }

  @Override
  public Mono<Boolean> clearCheckpoint(String name) {
    return writer.clearCheckpoint(name);
  }

  @Override
  public EntityWriter<T, K> only(List<? extends Field<? super T, ?>> fields) {
    return writer.only(fields);
  }

  @Override
  public EntityWriter<T, K> by(List<? extends Field<? super T, ?>> alternateKey) {
    return writer.by(alternateKey);
  }

  @Override
  public Mono<T> find(K key) {
    return reader.find(key);
  }

  @Override
  public Flux<T> findByKeys(Publisher<? extends K> keys) {
    return reader.findByKeys(keys);
  }

  @Override
  public Query<T, K> query() {
    return reader.query();
  }

  @Override
  public EntityReader<T, K> with(Include<? super T> include) {
    return reader.with(include);
  }

  @Override
  public Mono<T> insertTree(T root) {
    return trees.insertTree(root);
  }

  @Override
  public Mono<Long> insertTrees(Publisher<? extends T> roots) {
    return trees.insertTrees(roots);
  }

  @Override
  public Mono<T> updateTree(T root) {
    return trees.updateTree(root);
  }

  @Override
  public Mono<Long> updateTrees(Publisher<? extends T> roots) {
    return trees.updateTrees(roots);
  }

  @Override
  public Mono<Long> mergeTrees(Publisher<? extends T> roots) {
    return trees.mergeTrees(roots);
  }

  @Override
  public Mono<Long> mergeTreesBy(
      List<? extends Field<? super T, ?>> key, Publisher<? extends T> roots) {
    return trees.mergeTreesBy(key, roots);
  }

  @Override
  public Mono<Boolean> deleteTree(T root) {
    return trees.deleteTree(root);
  }

  @Override
  public Mono<Long> deleteTrees(Publisher<? extends T> roots) {
    return trees.deleteTrees(roots);
  }

  @Override
  public TreeWriter<T> toDepth(int depth) {
    return trees.toDepth(depth);
  }
}
