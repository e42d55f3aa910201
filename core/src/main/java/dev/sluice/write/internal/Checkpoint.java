package dev.sluice.write.internal;

import static java.util.Objects.requireNonNull;

import dev.sluice.connection.internal.Operation;
import dev.sluice.dialect.Row;
import dev.sluice.dialect.Sql;
import dev.sluice.error.InvalidInputException;
import dev.sluice.error.SluiceException;
import dev.sluice.error.StaleException;
import dev.sluice.mapping.Kind;
import dev.sluice.mapping.SqlType;
import dev.sluice.mapping.TableName;
import dev.sluice.table.StoreEnvironment;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** How far a named load has got, as one row of {@code sluice_checkpoint}. */
record Checkpoint(StoreEnvironment environment, String name, TableName target) {
  private static final Operation OPERATION = Operation.write("checkpoint");
  private static final SqlType TEXT = SqlType.of(Kind.TEXT);
  private static final SqlType COUNT = SqlType.of(Kind.BIGINT);
  private static final String CREATE =
      "CREATE TABLE IF NOT EXISTS sluice_checkpoint (name VARCHAR(500) PRIMARY KEY, target VARCHAR(500) NOT NULL, done BIGINT NOT NULL)";

  /** The source rows that are done. It waits for a commit that a killed process left under way. */
  Mono<Long> open() {
    Mono<Long> read =
        environment
            .statements()
            .list(
                OPERATION,
                sql("SELECT target, done FROM sluice_checkpoint WHERE name = %s FOR UPDATE", name),
                this::position)
            .flatMap(
                found ->
                    found.isEmpty()
                        ? execute(
                                sql(
                                    "INSERT INTO sluice_checkpoint VALUES (%s, %s, 0)",
                                    name, target.toString()))
                            .thenReturn(0L)
                        : Mono.just(found.get(0)));
    return withTable(read);
  }

  /** Moves on within the caller's transaction, unless another run has moved it meanwhile. */
  Mono<Void> advance(long from, long to) {
    return execute(
            sql(
                "UPDATE sluice_checkpoint SET done = %s WHERE name = %s AND done = %s",
                to, name, from))
        .filter(rows -> rows == 1)
        .switchIfEmpty(
            Mono.error(
                () ->
                    new StaleException(
                        "Another run of this load has moved or cleared its checkpoint. Run only one at a time.")))
        .then();
  }

  Mono<Boolean> clear() {
    return withTable(
            execute(
                sql(
                    "DELETE FROM sluice_checkpoint WHERE name = %s AND target = %s",
                    name, target.toString())))
        .map(rows -> rows > 0);
  }

  /**
   * Making the table only after a failure lets a user who may not make tables use one that exists.
   */
  private <R> Mono<R> withTable(Mono<R> work) {
    Flux<Long> create =
        Flux.fromStream(
                () -> Stream.concat(environment.dialect().ddl().lock().stream(), Stream.of(CREATE)))
            .concatMap(text -> execute(Sql.of(text)));
    return work.onErrorResume(
        error -> error.getClass() == SluiceException.class,
        error -> environment.connections().atomic(create).then(work));
  }

  private long position(Row row) {
    if (!target.toString().equals(row.get(0, TEXT))) {
      throw new InvalidInputException(
          "That checkpoint belongs to a load of "
              + row.get(0, TEXT)
              + ", not of "
              + target
              + ". Choose another name.");
    }
    return (Long) requireNonNull(row.get(1, COUNT));
  }

  private Mono<Long> execute(Sql sql) {
    return environment.statements().execute(OPERATION, sql);
  }

  private Sql sql(String template, Object... values) {
    List<Sql.Parameter> parameters =
        Stream.of(values)
            .map(value -> new Sql.Parameter(value instanceof Long ? COUNT : TEXT, value))
            .toList();
    return new Sql(
        template.formatted(
            IntStream.range(0, values.length)
                .mapToObj(
                    i ->
                        environment
                            .syntax()
                            .marker(i + 1, requireNonNull(parameters.get(i).type())))
                .toArray()),
        parameters);
  }
}
