package dev.sluice.read.internal;

import static java.util.Objects.requireNonNull;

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
import dev.sluice.table.Engine;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Publisher;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** Plain SQL and the values bound to it so far. */
public final class BoundSql implements PlainSql {
  private static final Operation READ = Operation.read("sql");
  private static final Operation WRITE = Operation.write("sql");

  private final Engine engine;
  private final NamedSql text;
  private final Map<String, @Nullable Object> values;
  private final @Nullable Object object;

  public BoundSql(Engine engine, String sql) {
    this(engine, new NamedSql(sql), Map.of(), null);
  }

  private BoundSql(
      Engine engine, NamedSql text, Map<String, @Nullable Object> values, @Nullable Object object) {
    this.engine = engine;
    this.text = text;
    this.values = values;
    this.object = object;
  }

  @Override
  public PlainSql bind(String name, @Nullable Object value) {
    Map<String, @Nullable Object> bound = new HashMap<>(values);
    bound.put(name, value instanceof Collection<?> list ? new ArrayList<>(list) : value);
    return new BoundSql(engine, text, bound, object);
  }

  @Override
  public PlainSql bindProperties(Object source) {
    return new BoundSql(engine, text, values, requireNonNull(source));
  }

  @Override
  @SuppressWarnings("unchecked") // The box of R is R.
  public <R> Results<R> as(Class<R> type) {
    Optional<ValueType> simple = engine.mappings().valueType(type);
    return simple.isPresent()
        ? new Mapped<>(
            names -> ResultColumns.scalar(simple.get(), names), (Class<R>) simple.get().javaType())
        : objects(engine.mappings().model(type));
  }

  @Override
  @SuppressWarnings("unchecked") // The reader makes maps of that type.
  public Results<Map<String, @Nullable Object>> asMaps() {
    return new Mapped<>(
        names -> ResultColumns.map(names)::apply,
        (Class<Map<String, @Nullable Object>>) (Class<?>) Map.class);
  }

  @Override
  public Results<Joined> asParts(Part<?>... parts) {
    List<Part<?>> wanted = List.of(parts);
    return new Mapped<>(names -> Joins.parts(wanted, engine.mappings(), names), Joined.class);
  }

  @Override
  public <R> Flux<R> fold(Part<R> parent) {
    return Seal.result(Joins.foldOrdered(slices(parent), parent.type()));
  }

  @Override
  public <R> Flux<R> foldUnordered(Part<R> parent) {
    return Seal.result(Joins.foldUnordered(slices(parent), parent.type()));
  }

  @Override
  public Mono<Long> execute() {
    return Seal.result(
        Mono.defer(
            () -> engine.statements().execute(text.isQuery() ? READ : WRITE, render(object))));
  }

  @Override
  public Mono<Long> executeAll(Publisher<?> objects) {
    Flux<Long> counts =
        Seal.source(objects)
            .index()
            .concatMap(
                each ->
                    engine
                        .statements()
                        .execute(WRITE.at("position " + each.getT1()), render(each.getT2())),
                0);
    return Seal.result(engine.connections().atomic(counts).reduce(0L, Long::sum));
  }

  private <R> Results<R> objects(Model<R> model) {
    return new Mapped<>(names -> ResultColumns.object(model, names), model.type());
  }

  private Flux<Object> slices(Part<?> parent) {
    return new Mapped<>(names -> Joins.slices(parent, engine.mappings(), names), Object.class)
        .rows();
  }

  private Sql render(@Nullable Object source) {
    SqlText sql = new SqlText(engine);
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
      Flux<R> all = rows().map(row -> Nulls.refuse(row, type));
      return Seal.result(
          text.isQuery() ? all : whole(all.collectList()).flatMapIterable(list -> list));
    }

    @Override
    public Mono<R> one() {
      return Seal.result(whole(Nulls.one(rows().take(2), type, "The SQL")));
    }

    @Override
    public Mono<R> first() {
      return Seal.result(whole(Nulls.one(rows().take(1), type, "The SQL")));
    }

    @Override
    public String sql() {
      return render(object).text();
    }

    /** A write whose rows are then refused must not stay. */
    private <V> Mono<V> whole(Mono<V> result) {
      return text.isQuery() ? result : engine.connections().atomic(result).singleOrEmpty();
    }

    /** A write is read to its end first, because its rows arrive before its commit. */
    private Flux<Object> rows() {
      return Flux.defer(
          () -> {
            Function<Row, Object> reader = ResultColumns.once(resolve);
            return text.isQuery()
                ? engine.statements().stream(READ, render(object), false, reader)
                : engine
                    .statements()
                    .list(WRITE, render(object), reader)
                    .flatMapIterable(rows -> rows);
          });
    }
  }
}
