package dev.sluice.graph.internal;

import static java.util.stream.Collectors.joining;

import dev.sluice.connection.internal.Operation;
import dev.sluice.dialect.Syntax;
import dev.sluice.mapping.Model;
import dev.sluice.mapping.Property;
import dev.sluice.mapping.Relation;
import dev.sluice.mapping.internal.model.KeyType;
import dev.sluice.query.Field;
import dev.sluice.query.Order;
import dev.sluice.table.Engine;
import dev.sluice.table.ForeignKey;
import dev.sluice.table.Keys;
import dev.sluice.table.Ordering;
import dev.sluice.table.RowBinder;
import dev.sluice.table.Selection;
import dev.sluice.write.EntityWriter;
import dev.sluice.write.internal.TableWriter;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** Set-based access to any model's rows, for code that meets models only as it walks a graph. */
public final class Tables {
  /** Every database takes an array of this many. */
  private static final int KEYS_PER_STATEMENT = 50_000;

  final Engine engine;
  private final Map<Model<?>, EntityWriter<?, Void>> writers = new ConcurrentHashMap<>();

  public Tables(Engine engine) {
    this.engine = engine;
  }

  public Engine engine() {
    return engine;
  }

  @SuppressWarnings("unchecked") // Callers give each writer only objects of its own model.
  public EntityWriter<Object, Void> writer(Model<?> model) {
    return (EntityWriter<Object, Void>) writers.computeIfAbsent(model, this::newWriter);
  }

  /** A writer that sets only those properties. */
  public EntityWriter<Object, Void> writer(Model<?> model, List<Property> only) {
    return writer(model).only(only.stream().map(property -> Field.named(property.name())).toList());
  }

  /** For each owner, its related objects, in that order and then by key. */
  public Mono<List<List<Object>>> related(Relation relation, List<Order<?>> order, List<?> owners) {
    Model<?> target = relation.target();
    Syntax syntax = engine.syntax();
    Selection columns = new Selection(engine, target, target.properties());
    String ordering =
        Stream.concat(
                order.stream(), target.key().stream().map(part -> Field.named(part.name()).asc()))
            .map(step -> ", " + Ordering.sql(syntax, target, step))
            .collect(joining());
    return across(relation, owners, target, columns, () -> select(relation, columns) + ordering);
  }

  /** For each owner, the stored rows of the link table that pair it with a target. */
  public Mono<List<List<Object>>> links(Relation relation, List<?> owners) {
    Model<?> links = relation.link().orElseThrow().model();
    Selection columns = new Selection(engine, links, links.properties());
    return across(
        relation,
        owners,
        links,
        columns,
        () -> children(ForeignKey.of(engine, relation).get(0), columns.sql()));
  }

  /** For each key, the rows that hold it in those properties. */
  public Mono<List<List<Object>>> lookup(
      Model<?> model, List<Property> by, List<@Nullable Object[]> keys) {
    Selection columns = new Selection(engine, model, model.properties());
    return grouped(
        Operation.read(model + ".findByKeys"),
        engine.syntax().lookup(model, by, columns.sql()),
        by,
        keys,
        model,
        columns);
  }

  /** For each object, its row as it is stored, or none. */
  public Mono<List<List<Object>>> stored(Model<?> model, List<?> objects) {
    return lookup(
        model,
        model.key(),
        objects.stream().map(object -> Keys.values(model.key(), object)).toList());
  }

  private <T> EntityWriter<T, Void> newWriter(Model<T> model) {
    return new TableWriter<>(engine, model, new KeyType<>(model, Void.class));
  }

  private Mono<List<List<Object>>> across(
      Relation relation, List<?> owners, Model<?> model, Selection columns, Supplier<String> sql) {
    List<Property> by = relation.ownKey();
    List<@Nullable Object[]> keys = owners.stream().map(owner -> Keys.values(by, owner)).toList();
    Operation operation = Operation.read(relation.toString());
    return ForeignKey.inspect(engine, relation)
        .then(Mono.defer(() -> grouped(operation, sql.get(), by, keys, model, columns)));
  }

  private String select(Relation relation, Selection columns) {
    Syntax syntax = engine.syntax();
    List<ForeignKey> keys = ForeignKey.of(engine, relation);
    ForeignKey last = keys.get(keys.size() - 1);
    if (relation.type() == Relation.Type.BELONGS_TO) {
      return syntax.lookup(last.parent(), last.key(), last.parentOfGiven(), columns.sql());
    } else if (relation.link().isEmpty()) {
      return children(last, columns.sql());
    }
    String targets =
        IntStream.range(0, last.key().size())
            .mapToObj(i -> syntax.column(last.columns().get(i)) + " AS c" + (i + 1))
            .collect(joining(", "));
    String links = "(" + children(keys.get(0), targets) + ") u";
    return syntax.join(
        links, last.parent(), last.parentOfGiven(), last.key().get(0), columns.sql());
  }

  private String children(ForeignKey key, String columns) {
    return engine.syntax().lookup(key.child(), key.columns(), key.childOfGiven(), columns);
  }

  /** Asks for each distinct key once, and not at all for one that holds a null. */
  private Mono<List<List<Object>>> grouped(
      Operation operation,
      String sql,
      List<Property> by,
      List<@Nullable Object[]> keys,
      Model<?> model,
      Selection columns) {
    return Mono.defer(
        () -> {
          Map<Object, List<Object>> byKey = new HashMap<>();
          List<Map.Entry<@Nullable Object[], List<Object>>> asked = new ArrayList<>();
          List<List<Object>> groups =
              keys.stream()
                  .map(
                      key ->
                          !Keys.isWhole(key)
                              ? List.of()
                              : byKey.computeIfAbsent(
                                  Keys.of(key),
                                  fresh -> {
                                    List<Object> group = new ArrayList<>(4);
                                    asked.add(Map.entry(key, group));
                                    return group;
                                  }))
                  .toList();
          return Flux.fromIterable(asked)
              .buffer(KEYS_PER_STATEMENT)
              .concatMap(
                  some ->
                      engine
                          .statements()
                          .list(
                              operation,
                              RowBinder.many(
                                  sql, by, some.stream().map(Map.Entry::getKey).toList()),
                              row ->
                                  some.get(columns.position(row))
                                      .getValue()
                                      .add(model.build(columns.read(row), null))))
              .then(Mono.just(groups));
        });
  }
}
