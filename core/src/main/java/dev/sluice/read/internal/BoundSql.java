package dev.sluice.read.internal;

import static java.util.Objects.requireNonNull;

import dev.sluice.catalog.ColumnInfo;
import dev.sluice.connection.internal.Operation;
import dev.sluice.dialect.Row;
import dev.sluice.dialect.Sql;
import dev.sluice.mapping.Model;
import dev.sluice.mapping.ValueType;
import dev.sluice.read.Joined;
import dev.sluice.read.Part;
import dev.sluice.read.PlainSql;
import dev.sluice.read.Results;
import dev.sluice.seal.Seal;
import dev.sluice.sql.NamedSql;
import dev.sluice.sql.SqlText;
import dev.sluice.table.StoreEnvironment;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Publisher;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** Plain SQL and the values bound to it so far. */
public final class BoundSql implements PlainSql {
  private static final Operation READ = Operation.read("sql");
  private static final Operation WRITE = Operation.write("sql");

  private final StoreEnvironment environment;
  private final NamedSql text;
  private final Map<String, @Nullable Object> values;
  private final @Nullable Object object;

  public BoundSql(StoreEnvironment environment, String sql) {
    this(environment, NamedSql.of(sql), Map.of(), null);
  }

  private BoundSql(
      StoreEnvironment environment,
      NamedSql text,
      Map<String, @Nullable Object> values,
      @Nullable Object object) {
    this.environment = environment;
    this.text = text;
    this.values = values;
    this.object = object;
  }

  @Override
  public PlainSql bind(String name, @Nullable Object value) {
    Map<String, @Nullable Object> bound = new HashMap<>(values);
    bound.put(name, value instanceof Collection<?> list ? new ArrayList<>(list) : value);
    return new BoundSql(environment, text, bound, object);
  }

  @Override
  public PlainSql bindProperties(Object source) {
    return new BoundSql(environment, text, values, requireNonNull(source));
  }

  @Override
  @SuppressWarnings("unchecked") // The box of R is R.
  public <R> Results<R> as(Class<R> type) {
    Optional<ValueType> simple = environment.mappings().valueType(type);
    return simple.isPresent()
        ? new Mapped<>(
            names -> ResultColumns.scalar(simple.get(), names), (Class<R>) simple.get().javaType())
        : objects(environment.mappings().model(type));
  }

  @Override
  @SuppressWarnings("unchecked") // The reader makes maps of that type.
  public Results<Map<String, @Nullable Object>> asMaps() {
    return new Mapped<>(
        names -> ResultColumns.map(names)::apply,
        (Class<Map<String, @Nullable Object>>) (Class<?>) Map.class);
  }

  @Override
  @SuppressWarnings("unchecked") // The reader makes every element.
  public <R> Flux<R> readWith(Function<List<ColumnInfo>, Function<Row, R>> reader) {
    return Seal.result(
        ResultTypes.of(environment)
            .flatMapMany(
                types ->
                    stream(names -> types.describing(reader), rows -> rows.map(row -> (R) row))));
  }

  @Override
  public Results<Joined> asParts(Part<?>... parts) {
    List<Part<?>> wanted = List.of(parts);
    return new Mapped<>(names -> Joins.parts(wanted, environment.mappings(), names), Joined.class);
  }

  @Override
  public <R> Flux<R> fold(Part<R> parent) {
    return Seal.result(folded(parent, rows -> Joins.foldOrdered(rows, parent.type())));
  }

  @Override
  public <R> Flux<R> foldUnordered(Part<R> parent) {
    return Seal.result(folded(parent, rows -> Joins.foldUnordered(rows, parent.type())));
  }

  @Override
  public Mono<Long> execute() {
    return Seal.result(
        switch (text.effect()) {
          case READS -> execute(READ);
          case MAY_WRITE ->
              Mono.defer(() -> environment.statements().executeDoubtful(READ, render(object)));
          case WRITES ->
              text.altersTables()
                  ? execute(WRITE).doOnTerminate(environment.targets()::forgetAll)
                  : execute(WRITE);
        });
  }

  @Override
  public Mono<Long> executeAll(Publisher<?> objects) {
    Flux<Long> counts =
        Seal.source(objects)
            .index()
            .concatMap(
                each ->
                    environment
                        .statements()
                        .execute(WRITE.at("position " + each.getT1()), render(each.getT2())),
                0);
    return Seal.result(environment.connections().atomic(counts).reduce(0L, Long::sum));
  }

  private <R> Results<R> objects(Model<R> model) {
    return new Mapped<>(names -> ResultColumns.object(model, names), model.type());
  }

  private Mono<Long> execute(Operation operation) {
    return Mono.defer(() -> environment.statements().execute(operation, render(object)));
  }

  private <R> Flux<R> folded(Part<R> parent, Function<Flux<Object>, Flux<R>> fold) {
    return stream(names -> Joins.slices(parent, environment.mappings(), names), fold);
  }

  /** The results that {@code finish} makes of the rows. If it fails, nothing written stays. */
  private <R> Flux<R> stream(
      Function<List<String>, Function<Row, Object>> resolve,
      Function<Flux<Object>, Flux<R>> finish) {
    return switch (text.effect()) {
      case READS -> finish.apply(rows(this::renderStream, resolve));
      case MAY_WRITE -> doubtful(this::renderStream, resolve, finish, false);
      case WRITES ->
          environment
              .connections()
              .atomic(finish.apply(written(resolve)).collectList())
              .single()
              .flatMapIterable(list -> list);
    };
  }

  private Flux<Object> rows(
      Supplier<Sql> sql, Function<List<String>, Function<Row, Object>> resolve) {
    return Flux.defer(
        () -> environment.statements().stream(READ, sql.get(), false, ResultColumns.once(resolve)));
  }

  /** A write is read to its end first, because its rows arrive before its commit. */
  private Flux<Object> written(Function<List<String>, Function<Row, Object>> resolve) {
    return Mono.defer(
            () -> environment.statements().list(WRITE, render(object), ResultColumns.once(resolve)))
        .flatMapIterable(rows -> rows);
  }

  private <R> Flux<R> doubtful(
      Supplier<Sql> sql,
      Function<List<String>, Function<Row, Object>> resolve,
      Function<Flux<Object>, Flux<R>> finish,
      boolean single) {
    return Flux.defer(
        () ->
            environment
                .statements()
                .streamDoubtful(READ, sql.get(), ResultColumns.once(resolve), finish, single));
  }

  private Sql renderStream() {
    Sql sql = render(object);
    // The text may end in a comment.
    return text.locks()
        ? new Sql(environment.syntax().lockingAtOnce(sql.text() + "\n"), sql.parameters())
        : sql;
  }

  private Sql render(@Nullable Object source) {
    SqlText sql = new SqlText(environment);
    text.writeTo(sql, values, source);
    return sql.build();
  }

  /**
   * The results of this SQL, through a reader that is made from the column names of each result.
   */
  private final class Mapped<R> implements Results<R> {
    private final Function<List<String>, Function<Row, Object>> resolve;
    private final Class<R> type;

    Mapped(Function<List<String>, Function<Row, Object>> resolve, Class<R> type) {
      this.resolve = resolve;
      this.type = type;
    }

    @Override
    public Flux<R> all() {
      return Seal.result(stream(resolve, rows -> rows.map(row -> NullMark.refuse(row, type))));
    }

    @Override
    public Mono<R> one() {
      return Seal.result(single(2));
    }

    @Override
    public Mono<R> first() {
      return Seal.result(single(1));
    }

    @Override
    public String sql() {
      return render(object).text();
    }

    /** A write whose rows are then refused must not stay. */
    private Mono<R> single(int most) {
      Function<Flux<Object>, Mono<R>> only =
          rows ->
              rows.take(most)
                  .collectList()
                  .mapNotNull(found -> NullMark.one(found, type, () -> "The SQL"));
      Supplier<Sql> sql = () -> render(object);
      return switch (text.effect()) {
        case READS -> only.apply(rows(sql, resolve));
        case MAY_WRITE -> doubtful(sql, resolve, only.andThen(Mono::flux), true).singleOrEmpty();
        case WRITES ->
            environment.connections().atomic(only.apply(written(resolve))).singleOrEmpty();
      };
    }
  }
}
