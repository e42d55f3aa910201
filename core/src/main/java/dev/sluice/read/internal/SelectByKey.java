package dev.sluice.read.internal;

import dev.sluice.connection.internal.Operation;
import dev.sluice.dialect.Row;
import dev.sluice.dialect.Sql;
import dev.sluice.dialect.Syntax;
import dev.sluice.error.TooManyRowsException;
import dev.sluice.mapping.Model;
import dev.sluice.table.StoreEnvironment;
import dev.sluice.table.rows.RowBinder;
import dev.sluice.table.rows.SelectList;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** The statements that read one table's rows by key, worked out once. */
final class SelectByKey<T> {
  private final StoreEnvironment environment;
  private final Model<T> model;
  private final SelectList columns;
  private final Operation find;
  private final String byKey;
  private final String byKeys;

  SelectByKey(StoreEnvironment environment, Model<T> model, SelectList columns) {
    this.environment = environment;
    this.model = model;
    this.columns = columns;
    this.find = Operation.read(model + ".find");
    Syntax syntax = environment.syntax();
    this.byKey =
        "SELECT "
            + columns.sql()
            + " FROM "
            + syntax.quote(model.table())
            + " t WHERE "
            + RowBinder.whereEqual(syntax, model.key())
            + syntax.andSubset(model, "t");
    this.byKeys = model.key().isEmpty() ? "" : syntax.lookup(model, model.key(), columns.sql());
  }

  Mono<T> one(Object[] key) {
    return environment
        .statements()
        .few(find, RowBinder.one(byKey, model.key(), key), this::read)
        .mapNotNull(
            rows -> {
              if (rows.size() > 1) {
                throw severalRows();
              }
              return rows.isEmpty() ? null : rows.get(0);
            });
  }

  /** The object or null for each key. The keys are asked for only once there is a connection. */
  Mono<List<@Nullable T>> many(Supplier<List<@Nullable Object[]>> keys) {
    List<@Nullable T> found = new ArrayList<>();
    Supplier<Sql> statement =
        () -> {
          List<@Nullable Object[]> wanted = keys.get();
          found.addAll(Collections.nCopies(wanted.size(), null));
          return wanted.size() == 1
              ? RowBinder.one(byKey, model.key(), wanted.get(0))
              : RowBinder.many(byKeys, model.key(), wanted);
        };
    return environment
        .statements()
        .list(find, statement, row -> place(row, found))
        .thenReturn(found);
  }

  /** The objects of those keys that have one, in order. */
  Flux<T> stream(List<@Nullable Object[]> keys) {
    return environment.statements().stream(
        Operation.read(model + ".findByKeys"),
        RowBinder.many(byKeys, model.key(), keys),
        true,
        this::read);
  }

  private T read(Row row) {
    return model.build(columns.read(row), null);
  }

  private boolean place(Row row, List<@Nullable T> found) {
    if (found.set(found.size() == 1 ? 0 : columns.position(row), read(row)) != null) {
      throw severalRows();
    }
    return true;
  }

  private TooManyRowsException severalRows() {
    return new TooManyRowsException(
        model
            + ".find found several rows with one key. Map the columns that are really unique as its key.");
  }
}
