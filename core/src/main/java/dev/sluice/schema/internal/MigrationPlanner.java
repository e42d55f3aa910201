package dev.sluice.schema.internal;

import static java.util.Objects.requireNonNull;

import dev.sluice.catalog.ColumnInfo;
import dev.sluice.catalog.TableInfo;
import dev.sluice.connection.internal.Operation;
import dev.sluice.dialect.Ddl;
import dev.sluice.dialect.Inspection;
import dev.sluice.dialect.Sql;
import dev.sluice.mapping.ColumnType;
import dev.sluice.mapping.Kind;
import dev.sluice.mapping.SqlType;
import dev.sluice.mapping.TableName;
import dev.sluice.schema.Migration;
import dev.sluice.table.StoreEnvironment;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** Compares the wanted schema with the live one, asking the database where only it can tell. */
record MigrationPlanner(StoreEnvironment environment) {
  private static final Operation ASK = Operation.read("schema.plan");
  private static final Pattern QUOTED =
      Pattern.compile("E'(?:[^'\\\\]|\\\\.|'')*+'|'[^']*+'|\"[^\"]*+\"");
  private static final Pattern VARIES =
      Pattern.compile(
          "(?i)\\b(?!cast\\b)[a-z_]\\w*\\s*\\((?![\\d, ]+\\))|\\b(current_|local|session_|next\\s+value|user\\b)");

  /** With {@code onlyNew}, tables that exist gain only their foreign keys to the new ones. */
  Mono<Migration> plan(WantedSchema wanted, boolean onlyNew) {
    return new Inspector(environment)
        .read()
        .flatMap(
            schema -> {
              List<TablePair> all = pairs(wanted, schema);
              return Flux.fromIterable(all)
                  .filter(pair -> !onlyNew)
                  .concatMap(this::compareDefaults)
                  .then(Mono.defer(() -> withObstacles(steps(schema, all, onlyNew))));
            });
  }

  /** Marks those of the tables that exist, and are not yet Sluice's own. */
  Mono<Migration> adoption(WantedSchema wanted) {
    return forLive(
        wanted,
        (schema, pair, live) ->
            pair.own
                ? Stream.empty()
                : Stream.of(
                    new OwnershipMarks(ddl(), names(), schema).adopt(pair.liveName(names()))));
  }

  Mono<Migration> sequenceAdvance(WantedSchema wanted) {
    return forLive(wanted, (schema, pair, live) -> advances(schema, live, pair.wanted.name()));
  }

  Mono<Migration> sequenceAdvance(List<TableName> tables) {
    return new Inspector(environment)
        .read()
        .map(
            schema -> {
              List<Migration.Step> steps = new ArrayList<>();
              List<String> missing = new ArrayList<>();
              for (TableName name : tables) {
                names()
                    .table(schema.catalog, name)
                    .ifPresentOrElse(
                        live ->
                            advances(
                                    schema,
                                    live,
                                    live.visible() ? new TableName(null, live.name().name()) : name)
                                .forEach(steps::add),
                        () -> missing.add("There is no table " + name + "."));
              }
              return new Migration(steps, missing);
            });
  }

  /** {@code name} is the table's in SQL, as the catalog may spell its schema in another case. */
  private Stream<Migration.Step> advances(LiveSchema schema, TableInfo table, TableName name) {
    return table.columns().stream()
        .filter(
            column ->
                column.type() != null
                    && (column.type().sqlType().kind() == Kind.DECIMAL
                        || ColumnFit.INTEGERS.contains(column.type().sqlType().kind())))
        .flatMap(
            column ->
                schema.about(table, column, Inspection.Detail.SEQUENCE).stream()
                    .flatMap(
                        sequence -> ddl().advanceSequence(name, column.name(), sequence).stream())
                    .map(
                        sql ->
                            new Migration.Step(
                                "advance the sequence of column "
                                    + table.name().name()
                                    + "."
                                    + column.name(),
                                sql,
                                false)));
  }

  private interface TableSteps {
    Stream<Migration.Step> of(LiveSchema schema, TablePair pair, TableInfo live);
  }

  private Mono<Migration> forLive(WantedSchema wanted, TableSteps each) {
    return new Inspector(environment)
        .read()
        .map(
            schema -> {
              List<Migration.Step> steps = new ArrayList<>();
              List<String> missing = new ArrayList<>();
              for (TablePair pair : pairs(wanted, schema)) {
                if (pair.live == null || pair.live.view()) {
                  missing.add(
                      "There is no table "
                          + pair.wanted.name()
                          + ". Make it first, or leave its class out.");
                } else {
                  each.of(schema, pair, pair.live).forEach(steps::add);
                }
              }
              return new Migration(steps, missing);
            });
  }

  private List<TablePair> pairs(WantedSchema wanted, LiveSchema schema) {
    return wanted.tables().stream()
        .map(model -> new TablePair(model, wanted, schema, names()))
        .toList();
  }

  private MigrationSteps steps(LiveSchema schema, List<TablePair> all, boolean onlyNew) {
    MigrationSteps steps = new MigrationSteps();
    for (TablePair pair : all) {
      KeyDiff keys = new KeyDiff(ddl(), names(), steps, schema, all, pair);
      if (onlyNew && pair.live != null) {
        keys.referToNewTables();
      } else {
        new ColumnDiff(environment, names(), schema, steps, pair).find();
        keys.find();
      }
    }
    return steps;
  }

  private Mono<Migration> withObstacles(MigrationSteps steps) {
    return Flux.fromIterable(steps.obstacles)
        .filterWhen(
            obstacle -> obstacle.query() == null ? Mono.just(true) : findsARow(obstacle.query()))
        .map(MigrationSteps.Obstacle::message)
        .collectList()
        .map(
            obstacles ->
                new Migration(
                    steps.inOrder(), List.copyOf(obstacles), List.copyOf(steps.leftAlone)));
  }

  private SchemaNames names() {
    return new SchemaNames(environment.dialect().inspection());
  }

  private Ddl ddl() {
    return environment.dialect().ddl();
  }

  private Flux<?> compareDefaults(TablePair pair) {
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
        environment.syntax().columnType(ColumnType.of(new SqlType(to.kind(), to.array(), null)));
    return findsARow(
        "SELECT 1 WHERE CAST(%s AS %s) IS NOT DISTINCT FROM CAST(%s AS %2$s)"
            .formatted(has, type, wants));
  }

  private static boolean varies(String expression) {
    return VARIES.matcher(QUOTED.matcher(expression).replaceAll("''")).find();
  }

  private Mono<Boolean> findsARow(String query) {
    return environment
        .statements()
        .list(ASK, Sql.of(query), row -> true)
        .map(rows -> !rows.isEmpty());
  }
}
