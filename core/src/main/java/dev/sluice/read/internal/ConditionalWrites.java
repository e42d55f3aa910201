package dev.sluice.read.internal;

import dev.sluice.connection.internal.Operation;
import dev.sluice.dialect.Sql;
import dev.sluice.dialect.Syntax;
import dev.sluice.dialect.Target;
import dev.sluice.dialect.Write;
import dev.sluice.error.InvalidInputException;
import dev.sluice.error.TooManyRowsException;
import dev.sluice.mapping.Kind;
import dev.sluice.mapping.Model;
import dev.sluice.query.Assignment;
import dev.sluice.read.internal.sql.ChangeByCondition;
import dev.sluice.read.internal.sql.Criteria;
import dev.sluice.read.internal.sql.SqlText;
import dev.sluice.table.Engine;
import dev.sluice.table.Selection;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** Updates and deletes the rows that a query means. */
record ConditionalWrites<T>(Criteria criteria, Entities<T> objects) {
  Mono<Long> update(List<Assignment<?>> assignments) {
    return update(
        assignments, null, sql -> criteria.engine().statements().execute(operation("update"), sql));
  }

  Flux<T> updateReturning(List<Assignment<?>> assignments) {
    return committed(
        update(assignments, objects.cells().stored(), sql -> read("updateReturning", sql))
            .flatMap(rows -> objects.loaded(Flux.fromIterable(rows)).collectList()));
  }

  Mono<Long> delete() {
    return run(
        change -> change.delete(null),
        sql -> criteria.engine().statements().execute(operation("delete"), sql));
  }

  Flux<T> deleteReturning() {
    if (!objects.isComplete()) {
      return Flux.error(
          new InvalidInputException(
              "The relations of a deleted "
                  + criteria.model()
                  + " cannot be loaded. Read them before the delete."));
    }
    return committed(
        run(
            change -> change.delete(objects.cells().stored()),
            sql -> read("deleteReturning", sql)));
  }

  /** Counting first lets a transaction outlive the refusal; counting again catches a race. */
  Mono<Boolean> deleteOne() {
    return Summaries.countUnlocked(criteria.atMost(2))
        .map(this::atMostOne)
        .thenMany(criteria.engine().connections().atomic(delete().map(this::atMostOne)))
        .single();
  }

  private <R> Mono<R> update(
      List<Assignment<?>> assignments, @Nullable Selection back, Function<Sql, Mono<R>> statement) {
    return criteria
        .engine()
        .asAuthor(
            criteria.model(),
            author ->
                syntaxFor(assignments)
                    .flatMap(
                        syntax ->
                            run(
                                change -> change.update(assignments, syntax, author, back),
                                statement)));
  }

  /** Only text can be meant for a column that needs it converted. */
  private Mono<Syntax> syntaxFor(List<Assignment<?>> assignments) {
    Engine engine = criteria.engine();
    Model<?> model = criteria.model();
    boolean setsText =
        assignments.stream()
            .filter(each -> each.value() != null)
            .flatMap(each -> model.findProperty(each.field().name()).stream())
            .anyMatch(property -> property.type().kind() == Kind.TEXT);
    if (!setsText || !engine.syntax().convertsText()) {
      return Mono.just(engine.syntax());
    }
    Write any =
        new Write(
            Write.Action.UPDATE, model, List.of(), List.of(), List.of(), List.of(), null, Set.of());
    return engine
        .targets()
        .of(any)
        .get(engine, Operation.read(model + ".update"))
        .mapNotNull(Target::syntax)
        .defaultIfEmpty(engine.syntax());
  }

  private <R> Mono<R> run(
      Function<ChangeByCondition, Sql> write, Function<Sql, Mono<R>> statement) {
    return SqlText.run(
        criteria.engine(), sql -> write.apply(new ChangeByCondition(sql, criteria)), statement);
  }

  private Mono<List<T>> read(String name, Sql change) {
    return criteria.engine().statements().list(operation(name), change, objects::read);
  }

  /** A row that cannot be read undoes the write, and a subscriber that leaves early does not. */
  private Flux<T> committed(Mono<List<T>> write) {
    return criteria.engine().connections().atomic(write).single().flatMapIterable(rows -> rows);
  }

  private boolean atMostOne(long rows) {
    if (rows > 1) {
      throw new TooManyRowsException(
          criteria.model()
              + ".deleteOne matched more than one row, so none is deleted. Narrow the condition, or use delete().");
    }
    return rows == 1;
  }

  private Operation operation(String name) {
    return Operation.write(criteria.model(), name);
  }
}
