package dev.sluice.write.internal;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toSet;

import dev.sluice.connection.internal.Operation;
import dev.sluice.dialect.Target;
import dev.sluice.dialect.Write;
import dev.sluice.dialect.Write.Action;
import dev.sluice.mapping.Property;
import dev.sluice.table.StoreEnvironment;
import dev.sluice.table.rows.Keys;
import dev.sluice.table.rows.RowBinder;
import dev.sluice.table.rows.SelectList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;

/**
 * Judges one statement that a trigger, a rule or a policy may intercept. A count that is too low
 * then says neither that a row is missing nor that nothing happened, so this looks at the rows:
 * before the statement for what is missing or stale, and after it for what has become of them.
 */
final class InterceptedWriteCheck<T> {
  /** A row of the table that the row at {@code index} addresses. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Seen(int index, @Nullable Object[] values, boolean holds) {}

  private final StoreEnvironment environment;
  private final MissedRowDiagnosis diagnosis;
  private final Target.Interception interception;
  private final Operation operation;
  private final List<PendingRow<T>> rows;
  private final WriteShape shape;
  private final Write write;

  /** What finds a row once it is written; empty if the database chooses all of its keys. */
  private final List<Property> address;

  /** The rows that were there before the statement. */
  private Set<Integer> existing = Set.of();

  private boolean locked;

  InterceptedWriteCheck(
      StoreEnvironment environment,
      MissedRowDiagnosis diagnosis,
      Target.Interception interception,
      Operation operation,
      List<PendingRow<T>> rows) {
    this.environment = environment;
    this.diagnosis = diagnosis;
    this.interception = interception;
    this.operation = operation;
    this.rows = rows;
    this.shape = rows.get(0).shape();
    this.write = shape.write;
    this.address =
        write.action() != Action.INSERT
            ? write.matched()
            : write.model().uniqueKeys().stream()
                .filter(write.written()::containsAll)
                .findFirst()
                .orElse(List.of());
  }

  /** Runs the statement, unless a row is missing or stale. It needs a transaction. */
  Mono<WriteReply> run(WriteReply.Statement statement, @Nullable SelectList wanted) {
    boolean changes = write.action() == Action.UPDATE || write.action() == Action.UPSERT;
    SelectList asked = wanted == null && changes && rows.size() > 1 ? keys() : wanted;
    SelectList back = interception.returns() || address.isEmpty() ? asked : null;
    locked = interception.locks() && write.action() != Action.INSERT_IF_ABSENT;
    Mono<?> before =
        write.action() == Action.INSERT
            ? Mono.empty()
            : requireCurrent(rows, locked).doOnNext(found -> existing = found);
    return before
        .then(statement.run(back))
        .flatMap(
            reply ->
                judge(reply, wanted)
                    .onErrorResume(error -> diagnosis.afterChange(operation, error)));
  }

  /** Judges a statement that ran unwatched, as if its rows had been there. */
  Mono<WriteReply> inHindsight(WriteReply reply, @Nullable SelectList wanted) {
    existing = IntStream.range(0, rows.size()).boxed().collect(toSet());
    return judge(reply, wanted);
  }

  private Mono<WriteReply> judge(WriteReply reply, @Nullable SelectList wanted) {
    long expected =
        switch (write.action()) {
          case DELETE -> existing.size();
          case INSERT_IF_ABSENT -> rows.size() - existing.size();
          case INSERT, UPSERT, UPDATE -> rows.size();
        };
    Mono<Long> count;
    if (reply.count() == expected) {
      count = Mono.just(expected);
    } else if (address.isEmpty()) {
      count = dropped(reply.count());
    } else {
      count =
          switch (write.action()) {
            case DELETE -> removed(reply);
            case INSERT_IF_ABSENT -> added(reply, expected);
            case INSERT, UPSERT, UPDATE -> stored(reply);
          };
    }
    return count.flatMap(
        done ->
            wanted == null || reply.rows().size() == done
                ? Mono.just(new WriteReply(done, reply.rows()))
                : readBack(wanted, done));
  }

  /** A row that stays is not counted, and is no error unless someone else has changed it. */
  private Mono<Long> removed(WriteReply reply) {
    return requireCurrent(locked ? List.of() : rows, false)
        .then(after(List.of()))
        .map(
            found ->
                // Without a lock another caller may have removed it; only a rule has no count.
                locked || !interception.returns()
                    ? existing.stream().filter(index -> !found.containsKey(index)).count()
                    : reply.count());
  }

  /** A row that is there now was routed by a trigger, or else added by another caller. */
  private Mono<Long> added(WriteReply reply, long expected) {
    return after(List.of())
        .flatMap(
            found ->
                found.size() < rows.size()
                    ? dropped(reply.count())
                    : Mono.just(interception.routes() ? expected : reply.count()));
  }

  /** Each row was written by the statement, or holds its values all the same. */
  private Mono<Long> stored(WriteReply reply) {
    Set<Object> written = reply.rows().stream().map(Keys::of).collect(toSet());
    List<Property> set =
        (write.action() == Action.UPSERT ? write.overwritten() : write.written())
            .stream()
                .filter(property -> property.role() == Property.Role.PLAIN)
                .filter(property -> !write.uploaded().contains(property))
                .toList();
    return after(set)
        .flatMap(
            found -> {
              List<PendingRow<T>> unwritten =
                  IntStream.range(0, rows.size())
                      .filter(i -> !isAmong(found.get(i), written))
                      .mapToObj(rows::get)
                      .toList();
              long done =
                  IntStream.range(0, rows.size())
                      .filter(i -> isAmong(found.get(i), written) || isAsAsked(i, found.get(i)))
                      .count();
              // Without a lock, equal values may be those of another caller who came first.
              return requireCurrent(
                      locked || write.action() == Action.INSERT ? List.of() : unwritten, false)
                  .then(done == rows.size() ? Mono.just(done) : dropped(done));
            });
  }

  private static boolean isAmong(@Nullable List<Seen> seen, Set<Object> keys) {
    return seen != null && keys.contains(Keys.of(seen.get(0).values));
  }

  private boolean isAsAsked(int index, @Nullable List<Seen> seen) {
    PendingRow<T> row = rows.get(index);
    boolean keepsKey =
        shape.newKey.length == 0
            || Arrays.deepEquals(row.pick(shape.newKey), row.pick(shape.matched));
    boolean allCompared = write.action() == Action.INSERT || write.uploaded().isEmpty();
    return seen != null && seen.get(0).holds && keepsKey && allCompared;
  }

  private Mono<WriteReply> readBack(SelectList wanted, long count) {
    return look(rows, address, inputsOf(address), List.of(), new int[0], wanted, false)
        .flatMap(
            found ->
                found.size() == count
                    ? Mono.just(new WriteReply(count, found.stream().map(Seen::values).toList()))
                    : dropped(found.size()));
  }

  /** Fails at the first row that the statement must not run for, and emits those that exist. */
  private Mono<Set<Integer>> requireCurrent(List<PendingRow<T>> some, boolean lock) {
    int[] guard = IntStream.range(0, write.compared().size()).map(write::comparedInput).toArray();
    return look(some, write.matched(), shape.matched, write.compared(), guard, keys(), lock)
        .map(
            seen -> {
              Map<Integer, List<Seen>> found = seen.stream().collect(groupingBy(Seen::index));
              for (int i = 0; i < some.size(); i++) {
                boolean exists = found.containsKey(i);
                long current =
                    found.getOrDefault(i, List.of()).stream().filter(Seen::holds).count();
                if (current > 1) {
                  throw MissedRowDiagnosis.tooMany(operation);
                } else if (current == 0 && (exists || write.action() == Action.UPDATE)) {
                  throw diagnosis.refusal(operation, some.get(i), exists);
                }
              }
              return found.keySet();
            });
  }

  private Mono<Map<Integer, List<Seen>>> after(List<Property> compared) {
    return look(rows, address, inputsOf(address), compared, inputsOf(compared), keys(), false)
        .flatMap(
            seen -> {
              Map<Integer, List<Seen>> found = seen.stream().collect(groupingBy(Seen::index));
              return found.size() < seen.size() && write.action() != Action.DELETE
                  ? Mono.error(MissedRowDiagnosis.tooMany(operation))
                  : Mono.just(found);
            });
  }

  private Mono<List<Seen>> look(
      List<PendingRow<T>> some,
      List<Property> by,
      int[] byInputs,
      List<Property> compared,
      int[] comparedInputs,
      SelectList selection,
      boolean lock) {
    if (some.isEmpty()) {
      return Mono.just(List.of());
    }
    int[] inputs = IntStream.concat(IntStream.of(byInputs), IntStream.of(comparedInputs)).toArray();
    return environment
        .statements()
        .list(
            Operation.read(operation.name()),
            () ->
                RowBinder.many(
                    interception.look(write.model(), by, compared, selection.sql(), lock),
                    Stream.concat(by.stream(), compared.stream()).toList(),
                    some.stream().map(row -> row.pick(inputs)).toList()),
            row ->
                new Seen(
                    selection.position(row),
                    selection.read(row),
                    Boolean.TRUE.equals(row.get(selection.width() + 1, null))));
  }

  /** Written values come first among the inputs, so a key that changes is found as the new one. */
  private int[] inputsOf(List<Property> properties) {
    return properties.stream().mapToInt(shape.inputs::indexOf).toArray();
  }

  private SelectList keys() {
    return new SelectList(environment, write.model(), address);
  }

  private <R> Mono<R> dropped(long count) {
    return Mono.error(() -> MissedRowDiagnosis.dropped(operation, count, rows.size()));
  }
}
