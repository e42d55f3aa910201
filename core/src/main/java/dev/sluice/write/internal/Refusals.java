package dev.sluice.write.internal;

import dev.sluice.connection.internal.Operation;
import dev.sluice.dialect.Sql;
import dev.sluice.dialect.Write;
import dev.sluice.error.DuplicateKeyException;
import dev.sluice.error.NotFoundException;
import dev.sluice.error.SluiceException;
import dev.sluice.error.StaleException;
import dev.sluice.error.TooManyRowsException;
import dev.sluice.mapping.Model;
import dev.sluice.mapping.Property;
import dev.sluice.table.Engine;
import dev.sluice.table.Keys;
import dev.sluice.table.RowBinder;
import dev.sluice.table.Selection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;

/** Finds out why a statement changed another number of rows than it was given, and at which one. */
record Refusals(Engine engine, Model<?> model) {

  /** Fails with the reason, or completes if the write allows for the difference. */
  <T> Mono<Void> explain(
      Operation operation,
      List<PendingRow<T>> rows,
      long count,
      List<@Nullable Object[]> writtenKeys) {
    Shape shape = rows.get(0).shape();
    Write.Action action = shape.write.action();
    boolean guarded = !shape.write.compared().isEmpty();
    if (count > rows.size()) {
      return Mono.error(
          new TooManyRowsException(
              operation.name()
                  + " changed several rows for one key. Map the columns that are really unique as its key."));
    } else if (action == Write.Action.INSERT_IF_ABSENT
        || (action == Write.Action.DELETE && !guarded)) {
      return Mono.empty();
    } else if (action == Write.Action.UPSERT && !guarded && model.subset().isPresent()) {
      return Mono.error(
          new DuplicateKeyException(
              operation.name() + " failed: a row of another class has that key."));
    } else if (action.inserts() && !guarded) {
      return Mono.error(
          new SluiceException(
              operation.name()
                  + " stored "
                  + count
                  + " of "
                  + rows.size()
                  + " rows; a trigger or a rule dropped or moved the others."));
    }
    return present(operation, rows, shape.matched)
        .zipWhen(
            found ->
                shape.newKey.length == 0 || count == 0
                    ? Mono.just(found)
                    : present(operation, rows, shape.newKey))
        .flatMap(
            found -> {
              Set<Object> written = writtenKeys.stream().map(Keys::of).collect(Collectors.toSet());
              for (int i = 0; i < rows.size(); i++) {
                boolean exists = found.getT1().containsKey(i);
                Object now = found.getT2().get(i);
                boolean done =
                    count > 0
                        && now != null
                        && (guarded
                            ? written.contains(now)
                            : shape.newKey.length == 0
                                || !exists
                                || now.equals(found.getT1().get(i)));
                if (action == Write.Action.DELETE ? exists : !done) {
                  return Mono.error(refusal(operation, rows.get(i), exists && guarded));
                }
              }
              return action == Write.Action.DELETE
                  ? Mono.empty()
                  : Mono.error(refusal(operation, null, guarded));
            });
  }

  /** The key, as the database has it, of each row that exists, by its index among {@code rows}. */
  private <T> Mono<Map<Integer, Object>> present(
      Operation operation, List<PendingRow<T>> rows, int[] inputs) {
    List<Property> by = rows.get(0).shape().write.matched();
    Selection keys = new Selection(engine, model, by);
    Sql sql =
        RowBinder.many(
            engine.syntax().lookup(model, by, keys.sql()),
            by,
            rows.stream().map(row -> row.pick(inputs)).toList());
    return engine
        .statements()
        .list(
            Operation.read(operation.name()),
            sql,
            row -> Map.entry(keys.position(row), Keys.of(keys.read(row))))
        .map(
            found ->
                found.stream()
                    .collect(
                        Collectors.toMap(
                            Map.Entry::getKey, Map.Entry::getValue, (first, second) -> first)));
  }

  private SluiceException refusal(Operation operation, @Nullable PendingRow<?> row, boolean stale) {
    String subject =
        operation.name()
            + " failed: the row of "
            + (row == null ? "an object" : "the object" + row.where());
    return stale
        ? new StaleException(
            subject + " has changed since it was read. Read it again, and repeat the change.")
        : new NotFoundException(
            subject + " is not in " + model.table() + ". It was deleted, or never inserted.");
  }
}
