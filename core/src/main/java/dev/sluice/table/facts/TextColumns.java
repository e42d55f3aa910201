package dev.sluice.table.facts;

import dev.sluice.connection.internal.Operation;
import dev.sluice.connection.internal.Statements;
import dev.sluice.dialect.Row;
import dev.sluice.dialect.Sql;
import dev.sluice.mapping.Property;
import dev.sluice.mapping.TableName;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;

/** What one database has told of how its columns of text compare. */
public final class TextColumns {
  private record Place(TableName table, String column) {}

  /** The column is null if it is not of a type of text, as a UUID or an enum is not. */
  private record Known(@Nullable TextColumn column, long readAt) {}

  private final Map<Place, Known> known = new ConcurrentHashMap<>();

  public @Nullable TextColumn get(TableName table, Property property) {
    Known found = known.get(new Place(table, property.column().name()));
    return found == null ? null : found.column;
  }

  /** Asks the catalog, unless it has answered lately. A missing column is not remembered. */
  public Mono<?> learn(Statements statements, TableName table, Property property) {
    Place place = new Place(table, property.column().name());
    Known found = known.get(place);
    if (found != null && System.nanoTime() - found.readAt < Targets.TRUSTED_NANOS) {
      return Mono.empty();
    }
    return Mono.justOrEmpty(statements.dialect().syntax().describeText(table, property))
        .flatMap(query -> read(statements, table, query))
        .doOnNext(answer -> known.put(place, answer));
  }

  private static Mono<Known> read(Statements statements, TableName table, Sql query) {
    AtomicReference<@Nullable Known> answer = new AtomicReference<>();
    return statements
        .runUnobserved(
            Operation.read(table + ".describe"),
            session ->
                session.query(query, false, row -> answer.set(of(row))).fetch(Integer.MAX_VALUE))
        .then(Mono.fromSupplier(answer::get));
  }

  private static Known of(Row row) {
    return new Known(
        row.get(0, null) instanceof String type
            ? new TextColumn(
                type,
                String.valueOf(row.get(1, null)),
                Boolean.TRUE.equals(row.get(2, null)),
                String.valueOf(row.get(3, null)),
                row.get(4, null) instanceof Number length ? length.intValue() : 0)
            : null,
        System.nanoTime());
  }
}
