package dev.sluice.schema.internal;

import static java.util.Objects.requireNonNull;

import dev.sluice.catalog.ColumnInfo;
import dev.sluice.connection.internal.Operation;
import dev.sluice.dialect.Sql;
import dev.sluice.mapping.ColumnType;
import dev.sluice.mapping.Kind;
import dev.sluice.mapping.SqlType;
import dev.sluice.schema.Migration;
import dev.sluice.table.Engine;
import java.util.List;
import java.util.regex.Pattern;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** Compares the wanted schema with the live one, asking the database where only it can tell. */
record Planner(Engine engine) {
  private static final Operation ASK = Operation.read("schema.plan");
  private static final Pattern QUOTED =
      Pattern.compile("E'(?:[^'\\\\]|\\\\.|'')*+'|'[^']*+'|\"[^\"]*+\"");
  private static final Pattern VARIES =
      Pattern.compile(
          "(?i)\\b(?!cast\\b)[a-z_]\\w*\\s*\\((?![\\d, ]+\\))|\\b(current_|local|session_|next\\s+value|user\\b)");

  /** With {@code onlyNew}, tables that exist gain only their foreign keys to the new ones. */
  Mono<Migration> plan(Wanted wanted, boolean onlyNew) {
    Names names = new Names(engine.dialect().inspection());
    return new Inspector(engine)
        .read()
        .flatMap(
            catalog -> {
              List<Pairing> all =
                  wanted.tables().stream()
                      .map(model -> new Pairing(model, wanted.table(model), catalog, names))
                      .toList();
              List<Pairing> changing =
                  all.stream().filter(pair -> !onlyNew || pair.live == null).toList();
              return Flux.fromIterable(changing)
                  .concatMap(this::compareDefaults)
                  .then(
                      Mono.defer(
                          () -> {
                            Steps steps = new Steps();
                            for (Pairing pair : changing) {
                              new ColumnDiff(engine, names, steps, pair).find();
                              new KeyDiff(engine.dialect().ddl(), names, steps, catalog, all, pair)
                                  .find();
                            }
                            all.stream()
                                .filter(pair -> !changing.contains(pair))
                                .forEach(
                                    pair ->
                                        new KeyDiff(
                                                engine.dialect().ddl(),
                                                names,
                                                steps,
                                                catalog,
                                                all,
                                                pair)
                                            .referToNewTables());
                            return Flux.fromIterable(steps.obstacles)
                                .filterWhen(
                                    obstacle ->
                                        obstacle.query() == null
                                            ? Mono.just(true)
                                            : findsARow(obstacle.query()))
                                .map(Steps.Obstacle::message)
                                .collectList()
                                .map(
                                    obstacles ->
                                        new Migration(steps.inOrder(), List.copyOf(obstacles)));
                          }));
            });
  }

  private Flux<?> compareDefaults(Pairing pair) {
    return Flux.fromIterable(pair.wanted.columns())
        .filterWhen(
            column ->
                Mono.justOrEmpty(pair.sources.get(column.name()))
                    .flatMap(source -> sameDefault(source, column)))
        .doOnNext(column -> pair.defaultKept.add(column.name()));
  }

  /**
   * A database rewrites a default, so constants are compared by value, and other expressions not at
   * all.
   */
  private Mono<Boolean> sameDefault(ColumnInfo live, ColumnInfo wanted) {
    String has = live.defaultSql();
    String wants = wanted.defaultSql();
    ColumnType from = live.type();
    SqlType to = requireNonNull(wanted.type()).sqlType();
    if (has == null || wants == null || from == null) {
      return Mono.just((has == null) == (wants == null));
    } else if (varies(has) || varies(wants)) {
      return Mono.just(varies(wants));
    } else if (from.sqlType().kind() != to.kind() || from.sqlType().array() != to.array()) {
      return Mono.just(to.kind() == Kind.BLOB);
    }
    String type =
        engine.syntax().columnType(ColumnType.of(new SqlType(to.kind(), to.array(), null)));
    return findsARow(
        "SELECT 1 WHERE CAST(%s AS %s) IS NOT DISTINCT FROM CAST(%s AS %2$s)"
            .formatted(has, type, wants));
  }

  private static boolean varies(String expression) {
    return VARIES.matcher(QUOTED.matcher(expression).replaceAll("''")).find();
  }

  private Mono<Boolean> findsARow(String query) {
    return engine.statements().list(ASK, Sql.of(query), row -> true).map(rows -> !rows.isEmpty());
  }
}
