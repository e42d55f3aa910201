package dev.sluice.table.facts;

import dev.sluice.connection.internal.Operation;
import dev.sluice.connection.internal.Statements;
import dev.sluice.dialect.Target;
import dev.sluice.dialect.Write;
import dev.sluice.mapping.ColumnSpec;
import dev.sluice.mapping.Property;
import dev.sluice.mapping.TableName;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;

/** What one database has told of the tables that it writes, kept for all of its writers. */
public final class Targets {
  /** How long a new trigger may go unnoticed, if no write meets it in a way that shows. */
  static final long TRUSTED_NANOS = TimeUnit.MINUTES.toNanos(1);

  /** By value, as a model of plain rows is made anew for each use. */
  private record Key(
      TableName table, Write.Action action, List<ColumnSpec> matched, List<ColumnSpec> all) {}

  private final Map<Key, Known> known = new ConcurrentHashMap<>();

  private final TextColumns texts = new TextColumns();

  public TextColumns texts() {
    return texts;
  }

  /** For when the schema has been changed. */
  public void forgetAll() {
    known.values().forEach(Known::forget);
  }

  public Known of(Write write) {
    Key key =
        new Key(
            write.table(),
            write.action(),
            write.matched().stream().map(Property::column).toList(),
            write.model().properties().stream().map(Property::column).toList());
    Known found = known.get(key);
    return found != null ? found : known.merge(key, new Known(write), (first, second) -> first);
  }

  /** The target of one kind of write. It may be out of date, so a write still checks its result. */
  public static final class Known {
    /** The columns of another type than their property, from which a value has yet been read. */
    public final Set<String> readable = ConcurrentHashMap.newKeySet();

    private final Write write;
    private volatile @Nullable Target target;
    private volatile long readAt;

    private Known(Write write) {
      this.write = write;
    }

    public Mono<Target> get(Statements statements, Operation operation) {
      return Mono.defer(
          () -> {
            Target held = target;
            return held != null && System.nanoTime() - readAt < TRUSTED_NANOS
                ? Mono.just(held)
                : afresh(statements, operation);
          });
    }

    /** An inspection covers the whole schema and knows of no trigger, so it is not repeated. */
    public Mono<Target> afresh(Statements statements, Operation operation) {
      return statements
          .runUnobserved(
              Operation.read(operation.name()),
              session ->
                  session
                      .target(write)
                      .switchIfEmpty(Mono.justOrEmpty(target))
                      .switchIfEmpty(
                          Mono.defer(
                              () -> InspectedTarget.of(session, statements.dialect(), write))))
          .doOnNext(
              read -> {
                readAt = System.nanoTime();
                target = read;
              });
    }

    /** For when the table has turned out not to be as it was thought. */
    public void forget() {
      target = null;
      readable.clear();
    }
  }
}
