package dev.sluice.write.internal;

import dev.sluice.connection.internal.Operation;
import dev.sluice.dialect.Row;
import dev.sluice.dialect.Sql;
import dev.sluice.dialect.Syntax;
import dev.sluice.dialect.Target;
import dev.sluice.dialect.Write;
import dev.sluice.error.TooManyRowsException;
import dev.sluice.mapping.Kind;
import dev.sluice.mapping.Model;
import dev.sluice.query.Assignment;
import dev.sluice.sql.ChangeByCondition;
import dev.sluice.sql.Criteria;
import dev.sluice.sql.SqlText;
import dev.sluice.table.StoreEnvironment;
import dev.sluice.table.rows.SelectList;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;

/** Updates and deletes the rows that a query means. */
public record ConditionalWrites(Criteria criteria) {
  public Mono<Long> update(List<Assignment<?>> assignments) {
    return update(assignments, null, sql -> execute("update", sql));
  }

  /** The updated rows, each as {@code reader} makes it of the columns {@code back}. */
  public <T> Mono<List<T>> updateReturning(
      List<Assignment<?>> assignments, SelectList back, Function<Row, T> reader) {
    return update(assignments, back, sql -> read("updateReturning", sql, reader));
  }

  public Mono<Long> delete() {
    return run(change -> change.delete(null), sql -> execute("delete", sql));
  }

  /** The deleted rows, as for {@link #updateReturning}. */
  public <T> Mono<List<T>> deleteReturning(SelectList back, Function<Row, T> reader) {
    return run(change -> change.delete(back), sql -> read("deleteReturning", sql, reader));
  }

  /** Counting first lets a transaction outlive the refusal; counting again catches a race. */
  public Mono<Boolean> deleteOne(Mono<Long> matching) {
    return matching
        .map(this::atMostOne)
        .thenMany(criteria.environment().connections().atomic(delete().map(this::atMostOne)))
        .single();
  }

  private <R> Mono<R> update(
      List<Assignment<?>> assignments,
      @Nullable SelectList back,
      Function<Sql, Mono<R>> statement) {
    return criteria
        .environment()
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
    StoreEnvironment environment = criteria.environment();
    Model<?> model = criteria.model();
    boolean setsText =
        assignments.stream()
            .filter(each -> each.value() != null)
            .flatMap(each -> model.findProperty(each.field().name()).stream())
            .anyMatch(property -> property.type().kind() == Kind.TEXT);
    if (!setsText || !environment.syntax().convertsText()) {
      return Mono.just(environment.syntax());
    }
    Write any =
        new Write(
            Write.Action.UPDATE, model, List.of(), List.of(), List.of(), List.of(), null, Set.of());
    return environment
        .targets()
        .of(any)
        .get(environment.statements(), Operation.read(model + ".update"))
        .mapNotNull(Target::syntax)
        .defaultIfEmpty(environment.syntax());
  }

  private <R> Mono<R> run(
      Function<ChangeByCondition, Sql> write, Function<Sql, Mono<R>> statement) {
    return SqlText.run(
        criteria.environment(),
        sql -> write.apply(new ChangeByCondition(sql, criteria)),
        statement);
  }

  private Mono<Long> execute(String name, Sql change) {
    return criteria.environment().statements().execute(operation(name), change);
  }

  private <T> Mono<List<T>> read(String name, Sql change, Function<Row, T> reader) {
    return criteria.environment().statements().list(operation(name), change, reader);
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
