package dev.sluice.graph.internal;

import dev.sluice.mapping.Model;
import dev.sluice.mapping.Property;
import dev.sluice.mapping.Relation;
import dev.sluice.mapping.internal.model.KeyType;
import dev.sluice.query.Field;
import dev.sluice.query.Include;
import dev.sluice.read.internal.RelatedRows;
import dev.sluice.table.StoreEnvironment;
import dev.sluice.table.rows.Keys;
import dev.sluice.write.EntityWriter;
import dev.sluice.write.internal.TableWriter;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;

/** Set-based access to any model's rows, for code that meets models only as it walks a graph. */
public final class GraphTables {

  private final StoreEnvironment environment;
  private final RelatedRows rows;
  private final RecentParts recentParts = new RecentParts();
  private final Map<Model<?>, EntityWriter<?, Void>> writers = new ConcurrentHashMap<>();

  public GraphTables(StoreEnvironment environment) {
    this.environment = environment;
    this.rows = new RelatedRows(environment);
  }

  public StoreEnvironment environment() {
    return environment;
  }

  public RecentParts recentParts() {
    return recentParts;
  }

  @SuppressWarnings("unchecked") // Callers give each writer only objects of its own model.
  public EntityWriter<Object, Void> writer(Model<?> model) {
    return (EntityWriter<Object, Void>) writers.computeIfAbsent(model, this::newWriter);
  }

  /** A writer that sets only those properties. */
  public EntityWriter<Object, Void> writer(Model<?> model, List<Property> only) {
    return writer(model).only(only.stream().map(property -> Field.named(property.name())).toList());
  }

  /**
   * For each owner, the related objects that the includes ask for, in their order and then by key.
   */
  public Mono<List<List<Object>>> related(
      Relation relation, List<Include<?>> includes, List<?> owners) {
    return rows.objects(relation, includes, keys(relation, owners));
  }

  /** For each owner, the stored rows of the link table that pair it with a target. */
  public Mono<List<List<Object>>> links(Relation relation, List<?> owners) {
    return rows.links(relation, keys(relation, owners));
  }

  /** For each key, the rows that hold it in those properties. */
  public Mono<List<List<Object>>> lookup(
      Model<?> model, List<Property> by, List<@Nullable Object[]> keys) {
    return rows.lookup(model, by, keys);
  }

  /** For each object, its row as it is stored, or none. */
  public Mono<List<List<Object>>> stored(Model<?> model, List<?> objects) {
    return lookup(
        model,
        model.key(),
        objects.stream().map(object -> Keys.values(model.key(), object)).toList());
  }

  private <T> EntityWriter<T, Void> newWriter(Model<T> model) {
    return new TableWriter<>(environment, model, new KeyType<>(model, Void.class));
  }

  private static List<@Nullable Object[]> keys(Relation relation, List<?> owners) {
    return owners.stream().map(owner -> Keys.values(relation.ownKey(), owner)).toList();
  }
}
