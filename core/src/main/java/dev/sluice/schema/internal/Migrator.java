package dev.sluice.schema.internal;

import static java.util.stream.Collectors.joining;

import dev.sluice.catalog.Catalog;
import dev.sluice.catalog.TableInfo;
import dev.sluice.connection.internal.Operation;
import dev.sluice.dialect.Ddl;
import dev.sluice.dialect.Sql;
import dev.sluice.error.MappingException;
import dev.sluice.error.SluiceException;
import dev.sluice.error.UnknownOutcomeException;
import dev.sluice.mapping.Model;
import dev.sluice.mapping.TableName;
import dev.sluice.schema.Migration;
import dev.sluice.schema.Schema;
import dev.sluice.seal.Seal;
import dev.sluice.table.StoreEnvironment;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.util.Logger;
import reactor.util.Loggers;

/** Runs each schema operation: plans under a lock, refuses what it must, and applies the rest. */
public record Migrator(StoreEnvironment environment) implements Schema {
  private static final Logger LOG = Loggers.getLogger(Schema.class);
  private static final Operation CHANGE = Operation.write("Changing the schema");

  /**
   * The end of the last change in this JVM, which is the only one that an embedded database has.
   */
  private static final AtomicReference<CompletableFuture<Void>> LAST =
      new AtomicReference<>(CompletableFuture.completedFuture(null));

  @Override
  public Mono<Void> create(Class<?>... types) {
    return Seal.result(
        wanted(types)
            .flatMap(wanted -> apply(new MigrationPlanner(environment).plan(wanted, true), false))
            .then());
  }

  @Override
  public Mono<Void> drop(Class<?>... types) {
    return Seal.result(
        wanted(types)
            .filter(wanted -> !wanted.tables().isEmpty())
            .flatMap(wanted -> apply(Mono.just(dropping(wanted.tables())), true))
            .then());
  }

  @Override
  public Mono<Catalog> inspect() {
    return Seal.result(new Inspector(environment).read().map(LiveSchema::withoutPartitions));
  }

  @Override
  public Mono<Void> validate(Class<?>... types) {
    List<Class<?>> classes = List.of(types);
    return Seal.result(
        new Inspector(environment)
            .read()
            .map(
                schema ->
                    new Validator(
                            environment,
                            schema,
                            new SchemaNames(environment.dialect().inspection()))
                        .mismatches(
                            classes.stream().<Model<?>>map(environment.mappings()::model).toList()))
            .flatMap(
                found ->
                    found.isEmpty()
                        ? Mono.empty()
                        : Mono.error(
                            new MappingException(
                                "The database does not match the mappings:" + list(found)))));
  }

  @Override
  public Mono<Migration> plan(Class<?>... types) {
    return Seal.result(
        wanted(types).flatMap(wanted -> new MigrationPlanner(environment).plan(wanted, false)));
  }

  @Override
  public Mono<Migration> migrate(Class<?>... types) {
    return Seal.result(apply(plan(types), false));
  }

  @Override
  public Mono<Migration> migrateAllowingLoss(Class<?>... types) {
    return Seal.result(apply(plan(types), true));
  }

  @Override
  public Mono<Void> adopt(Class<?>... types) {
    return Seal.result(
        apply(wanted(types).flatMap(new MigrationPlanner(environment)::adoption), false).then());
  }

  @Override
  public Mono<Void> advanceSequences(Class<?>... types) {
    return Seal.result(
        apply(wanted(types).flatMap(new MigrationPlanner(environment)::sequenceAdvance), false)
            .then());
  }

  @Override
  public Mono<Void> advanceSequences(List<TableName> tables) {
    return Seal.result(
        apply(new MigrationPlanner(environment).sequenceAdvance(List.copyOf(tables)), false)
            .then());
  }

  @Override
  public Mono<Void> createTables(List<TableInfo> tables) {
    List<TableInfo> wanted = List.copyOf(tables);
    Mono<Migration> plan =
        new Inspector(environment)
            .read()
            .map(live -> new DescribedTables(environment.dialect(), live).creation(wanted));
    return Seal.result(apply(plan, false).then());
  }

  private Mono<WantedSchema> wanted(Class<?>... types) {
    List<Class<?>> classes = List.of(types);
    return Mono.fromSupplier(() -> new WantedSchema(environment, classes));
  }

  private Migration dropping(List<Model<?>> models) {
    Ddl ddl = environment.dialect().ddl();
    List<TableName> tables = models.stream().map(Model::table).toList();
    Stream<Migration.Step> enums =
        models.stream()
            .flatMap(model -> model.properties().stream())
            .flatMap(property -> Stream.ofNullable(property.type().enumType()))
            .distinct()
            .flatMap(
                type ->
                    ddl
                        .dropEnum(type)
                        .map(sql -> new Migration.Step("drop enum type " + type.name(), sql, true))
                        .stream());
    return new Migration(
        Stream.concat(
                Stream.of(new Migration.Step("drop " + tables, ddl.dropTables(tables), true)),
                enums)
            .toList(),
        List.of());
  }

  /**
   * The plan is made under the lock, so a second instance finds that there is nothing left to do.
   */
  private Mono<Migration> apply(Mono<Migration> plan, boolean allowLoss) {
    Optional<String> lock = environment.dialect().ddl().lock();
    Mono<Migration> change =
        plan.doOnNext(migration -> refuse(migration, allowLoss))
            .delayUntil(migration -> run(migration.steps(), lock.isPresent()));
    return lock.map(sql -> environment.connections().atomic(execute(sql).then(change)).single())
        .orElseGet(
            () ->
                environment
                    .connections()
                    .isInTransaction()
                    .flatMap(
                        held ->
                            held
                                ? Mono.error(
                                    new SluiceException(
                                        "Changing the schema would commit the open transaction on this database. Do it outside."))
                                : alone(change)))
        .doOnTerminate(environment.targets()::forgetAll);
  }

  private static void refuse(Migration migration, boolean allowLoss) {
    if (!migration.obstacles().isEmpty()) {
      throw new MappingException(
          "The migration cannot run, and nothing was changed:" + list(migration.obstacles()));
    } else if (migration.isLossy() && !allowLoss) {
      throw new MappingException(
          "The migration could lose data, so nothing was changed. Declare a rename with 'formerly', or consent with migrateAllowingLoss. It would:"
              + list(
                  migration.steps().stream()
                      .filter(Migration.Step::lossy)
                      .map(Migration.Step::description)
                      .toList()));
    }
  }

  private Flux<Long> run(List<Migration.Step> steps, boolean atomic) {
    return Flux.range(0, steps.size())
        .concatMap(
            i ->
                execute(steps.get(i).sql())
                    .doOnNext(rows -> LOG.info("Applied: {}", steps.get(i).description()))
                    .onErrorMap(
                        error -> {
                          String state =
                              atomic || i == 0
                                  ? "Nothing was changed."
                                  : "These steps stay applied, and running it again does the rest:"
                                      + list(
                                          steps.subList(0, i).stream()
                                              .map(Migration.Step::description)
                                              .toList());
                          return error instanceof UnknownOutcomeException
                              ? error
                              : new SluiceException(
                                  "Could not "
                                      + steps.get(i).description()
                                      + ". "
                                      + error.getMessage()
                                      + " "
                                      + state,
                                  error);
                        }));
  }

  private Mono<Long> execute(String sql) {
    return environment.statements().execute(CHANGE, Sql.of(sql));
  }

  private static <R> Mono<R> alone(Mono<R> work) {
    return Mono.defer(
        () -> {
          CompletableFuture<Void> done = new CompletableFuture<>();
          CompletableFuture<Void> before =
              LAST.getAndUpdate(last -> CompletableFuture.allOf(last, done));
          return Mono.fromFuture(before, true).then(work).doFinally(signal -> done.complete(null));
        });
  }

  private static String list(List<String> items) {
    return items.stream().map(item -> "\n  - " + item).collect(joining());
  }
}
