package dev.sluice.write.internal;

import dev.sluice.connection.internal.Operation;
import dev.sluice.dialect.Sql;
import dev.sluice.dialect.Write;
import dev.sluice.error.DuplicateKeyException;
import dev.sluice.error.NotFoundException;
import dev.sluice.error.SluiceException;
import dev.sluice.error.StaleException;
import dev.sluice.error.StoredButUnreadException;
import dev.sluice.error.TooManyRowsException;
import dev.sluice.error.UnknownOutcomeException;
import dev.sluice.mapping.Model;
import dev.sluice.mapping.Property;
import dev.sluice.table.StoreEnvironment;
import dev.sluice.table.rows.Keys;
import dev.sluice.table.rows.RowBinder;
import dev.sluice.table.rows.SelectList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;

/** Finds out why a statement changed fewer rows than it was given, and says what that leaves. */
record MissedRowDiagnosis(StoreEnvironment environment, Model<?> model) {

  /** Fails with the reason, or completes if the write allows for the difference. */
  <T> Mono<Void> explain(
      Operation operation,
      List<PendingRow<T>> rows,
      long count,
      List<@Nullable Object[]> writtenKeys) {
    WriteShape shape = rows.get(0).shape();
    Write.Action action = shape.write.action();
    boolean guarded = !shape.write.compared().isEmpty();
    if (action == Write.Action.UPSERT && !guarded && model.subset().isPresent()) {
      return Mono.error(
          new DuplicateKeyException(
              operation.name() + " failed: a row of another class has that key.",
              null,
              shape.write.matched().stream().map(Property::name).toList()));
    } else if (action.inserts() && !guarded) {
      return Mono.error(dropped(operation, count, rows.size()));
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

  /**
   * Fails a write whose statement has changed rows. A transaction is doomed, so that handling the
   * error cannot commit them; without one they are stored, and the error says so.
   */
  <R> Mono<R> afterChange(Operation operation, Throwable error) {
    return doomOr(
        error,
        () ->
            new StoredButUnreadException(
                operation.name()
                    + " is stored, so do not repeat it, but its result is an error. "
                    + reason(error),
                error));
  }

  /** As {@link #afterChange}, where a trigger may or may not have changed rows. */
  <R> Mono<R> afterDoubt(Operation operation, Throwable error) {
    return doomOr(
        error,
        () ->
            new UnknownOutcomeException(
                "The outcome of "
                    + operation.name()
                    + " is unknown: its table has just gained a trigger, a rule or a policy. Look whether it was stored before trying again.",
                error));
  }

  /** Whether some key of these rows belongs to several in the table. */
  <T> Mono<Boolean> anyRepeated(Operation operation, List<PendingRow<T>> rows) {
    return found(operation, rows, rows.get(0).shape().matched)
        .map(found -> found.stream().map(Map.Entry::getKey).distinct().count() < found.size());
  }

  static TooManyRowsException tooMany(Operation operation) {
    return new TooManyRowsException(
        operation.name()
            + " matched several rows for one key. Map the columns that are really unique as its key.");
  }

  static SluiceException dropped(Operation operation, long count, int of) {
    return new SluiceException(
        "%s stored %d of %d rows as given; a trigger or a rule dropped the others, or moved them to where their keys do not find them."
            .formatted(operation.name(), count, of));
  }

  private <R> Mono<R> doomOr(Throwable error, Supplier<SluiceException> committed) {
    return Mono.deferContextual(
        context ->
            Mono.error(environment.connections().doom(context, error) ? error : committed.get()));
  }

  private static String reason(Throwable error) {
    return String.valueOf(
        error instanceof SluiceException ? error.getMessage() : error.getClass().getName());
  }

  /** The key, as the database has it, of each row that exists, by its index among {@code rows}. */
  private <T> Mono<Map<Integer, Object>> present(
      Operation operation, List<PendingRow<T>> rows, int[] inputs) {
    return found(operation, rows, inputs)
        .map(
            found ->
                found.stream()
                    .collect(
                        Collectors.toMap(
                            Map.Entry::getKey, Map.Entry::getValue, (first, second) -> first)));
  }

  private <T> Mono<List<Map.Entry<Integer, Object>>> found(
      Operation operation, List<PendingRow<T>> rows, int[] inputs) {
    List<Property> by = rows.get(0).shape().write.matched();
    SelectList keys = new SelectList(environment, model, by);
    Sql sql =
        RowBinder.many(
            environment.syntax().lookup(model, by, keys.sql()),
            by,
            rows.stream().map(row -> row.pick(inputs)).toList());
    return environment
        .statements()
        .list(
            Operation.read(operation.name()),
            sql,
            row -> Map.entry(keys.position(row), Keys.of(keys.read(row))));
  }

  SluiceException refusal(Operation operation, @Nullable PendingRow<?> row, boolean stale) {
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
