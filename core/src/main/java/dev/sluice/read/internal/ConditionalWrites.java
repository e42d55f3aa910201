package dev.sluice.read.internal;

import static java.util.stream.Collectors.joining;

import dev.sluice.connection.internal.Operation;
import dev.sluice.dialect.Sql;
import dev.sluice.dialect.Syntax;
import dev.sluice.dialect.Target;
import dev.sluice.dialect.Write;
import dev.sluice.error.InvalidInputException;
import dev.sluice.error.TooManyRowsException;
import dev.sluice.mapping.Kind;
import dev.sluice.mapping.Model;
import dev.sluice.mapping.Property;
import dev.sluice.query.Assignment;
import dev.sluice.table.Engine;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import reactor.core.publisher.Mono;

/** Updates and deletes the rows that a query means. */
record ConditionalWrites(Criteria criteria) {
  Mono<Long> update(List<Assignment<?>> assignments) {
    return syntaxFor(assignments).flatMap(syntax -> update(assignments, syntax));
  }

  /** Only text can be meant for a column that needs it converted. */
  private Mono<Syntax> syntaxFor(List<Assignment<?>> assignments) {
    Engine engine = criteria.engine();
    Model<?> model = criteria.model();
    return Mono.defer(
        () -> {
          boolean setsText =
              assignments.stream()
                  .anyMatch(
                      each ->
                          each.value() != null
                              && model.property(each.field().name()).type().kind() == Kind.TEXT);
          if (!setsText || !engine.syntax().convertsText()) {
            return Mono.just(engine.syntax());
          }
          Write any =
              new Write(
                  Write.Action.UPDATE,
                  model,
                  List.of(),
                  List.of(),
                  List.of(),
                  List.of(),
                  null,
                  Set.of());
          return engine
              .targets()
              .of(any)
              .get(engine, Operation.read(model + ".update"))
              .mapNotNull(Target::syntax)
              .defaultIfEmpty(engine.syntax());
        });
  }

  private Mono<Long> update(List<Assignment<?>> assignments, Syntax syntax) {
    return execute(
        "update",
        () -> {
          if (assignments.isEmpty()) {
            throw new InvalidInputException(
                "An update of " + criteria.model() + " needs at least one assignment.");
          }
          SqlText sql = new SqlText(criteria.engine());
          Map<Property, String> values = new LinkedHashMap<>();
          assignments.forEach(assignment -> assign(assignment, sql, values));
          for (Property property : criteria.model().properties()) {
            if (property.role() == Property.Role.VERSION) {
              values.putIfAbsent(property, criteria.engine().syntax().column(property) + " + 1");
            } else if (property.role() == Property.Role.UPDATED) {
              values.computeIfAbsent(
                  property, time -> sql.marker(time, time.type(), criteria.engine().now(time)));
            }
          }
          String set =
              values.entrySet().stream()
                  .map(
                      value ->
                          criteria.engine().syntax().names(List.of(value.getKey()))
                              + " = "
                              + syntax.converted(value.getKey(), value.getValue()))
                  .collect(joining(", "));
          return criteria.change(sql, set);
        });
  }

  Mono<Long> delete() {
    return execute("delete", () -> criteria.change(new SqlText(criteria.engine()), null));
  }

  /** Counting first lets a transaction outlive the refusal; counting again catches a race. */
  Mono<Boolean> deleteOne(Mono<Long> count) {
    return count
        .map(this::atMostOne)
        .thenMany(criteria.engine().connections().atomic(delete().map(this::atMostOne)))
        .single();
  }

  private boolean atMostOne(long rows) {
    if (rows > 1) {
      throw new TooManyRowsException(
          criteria.model()
              + ".deleteOne matched more than one row, so none is deleted. Narrow the condition, or use delete().");
    }
    return rows == 1;
  }

  private void assign(Assignment<?> assignment, SqlText sql, Map<Property, String> values) {
    Property property = criteria.model().property(assignment.field().name());
    if (property.role() == Property.Role.COMPUTED
        || (property.isBinary() && assignment.value() != null)) {
      throw new InvalidInputException(
          property + " cannot be set by condition: it is computed, or a Binary.");
    }
    if (values.put(
            property,
            sql.marker(
                property,
                property.type(),
                ClauseWriter.stored(assignment.field(), property, assignment.value())))
        != null) {
      throw new InvalidInputException(property + " is set twice in one update.");
    }
  }

  private Mono<Long> execute(String name, Supplier<Sql> change) {
    return criteria.informedOne(
        () ->
            criteria
                .engine()
                .statements()
                .execute(Operation.write(criteria.model() + "." + name), change.get()));
  }
}
