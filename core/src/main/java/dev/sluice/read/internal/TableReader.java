package dev.sluice.read.internal;

import dev.sluice.connection.internal.Operation;
import dev.sluice.dialect.Row;
import dev.sluice.dialect.Syntax;
import dev.sluice.error.TooManyRowsException;
import dev.sluice.mapping.KeyType;
import dev.sluice.mapping.Model;
import dev.sluice.mapping.SqlType;
import dev.sluice.read.EntityReader;
import dev.sluice.read.Query;
import dev.sluice.table.Engine;
import dev.sluice.table.RowBinder;
import dev.sluice.table.Selection;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Publisher;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** Reads one table, with its select list and its statements by key worked out once. */
public final class TableReader<T, K> implements EntityReader<T, K> {
  final Model<T> model;
  final KeyType<K> keys;
  final Selection columns;

  private final Engine engine;
  private final Operation find;
  private final String byKey;
  private final String byKeys;

  public TableReader(Engine engine, Model<T> model, KeyType<K> keys) {
    this.engine = engine;
    this.model = model;
    this.keys = keys;
    this.columns = new Selection(engine, model, model.properties());
    this.find = Operation.read(model + ".find");
    Syntax syntax = engine.syntax();
    this.byKey =
        "SELECT "
            + columns.sql()
            + " FROM "
            + syntax.quote(model.table())
            + " t WHERE "
            + RowBinder.whereEqual(syntax, model.key());
    this.byKeys =
        model.key().isEmpty() ? "" : syntax.lookup(model.table(), model.key(), columns.sql());
  }

  @Override
  public Mono<T> find(K key) {
    return Mono.defer(
            () ->
                engine
                    .statements()
                    .list(find, RowBinder.one(byKey, model.key(), stored(key)), this::read))
        .mapNotNull(this::only);
  }

  @Override
  public Flux<T> findByKeys(Publisher<? extends K> wanted) {
    Operation operation = Operation.read(model + ".findByKeys");
    return engine
        .chunks(Flux.from(wanted).map(this::stored), SqlType::weigh)
        .concatMap(
            chunk ->
                engine.statements().stream(
                    operation, RowBinder.many(byKeys, model.key(), chunk), true, this::read),
            0);
  }

  @Override
  public Query<T, K> query() {
    return new TableQuery<>(Criteria.of(engine, model), this);
  }

  T read(Row row) {
    return model.build(columns.read(row), null);
  }

  private @Nullable T only(List<T> rows) {
    if (rows.size() > 1) {
      throw new TooManyRowsException(
          model
              + ".find found several rows with one key. Map the columns that are really unique as its key.");
    }
    return rows.isEmpty() ? null : rows.get(0);
  }

  private Object[] stored(K key) {
    Object[] values = keys.store(key);
    for (int i = 0; i < values.length; i++) {
      engine.accepted(model.key().get(i), values[i]);
    }
    return values;
  }
}
