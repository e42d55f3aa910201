package dev.sluice.read.internal;

import dev.sluice.connection.internal.Operation;
import dev.sluice.dialect.Row;
import dev.sluice.dialect.Sql;
import dev.sluice.mapping.Model;
import dev.sluice.mapping.Property;
import dev.sluice.mapping.Relation;
import dev.sluice.query.Include;
import dev.sluice.sql.Cells;
import dev.sluice.sql.Criteria;
import dev.sluice.sql.RelatedSelect;
import dev.sluice.sql.Select;
import dev.sluice.sql.SqlText;
import dev.sluice.table.StoreEnvironment;
import dev.sluice.table.rows.Keys;
import dev.sluice.table.rows.RowBinder;
import dev.sluice.table.rows.SelectList;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** Reads the rows that belong to each of many keys, with one statement for all of them. */
public record RelatedRows(StoreEnvironment environment) {
  /** Every database takes an array of this many. */
  private static final int KEYS_PER_STATEMENT = 50_000;

  private static final int PAGE = 1000;

  /** Fills in a query's rows a page at a time, from the same snapshot as they are read. */
  public static <T> Flux<T> inPages(
      StoreEnvironment environment, Flux<T> rows, Function<List<T>, Mono<List<T>>> fill) {
    return Flux.defer(
        () -> {
          // A short page is the last, so it can wait until the connection has been given back.
          List<T> last = new ArrayList<>();
          Flux<List<T>> pages =
              rows.buffer(PAGE)
                  .concatMap(fill, 0)
                  .filter(page -> page.size() == PAGE || !last.addAll(page));
          return environment
              .connections()
              .inSnapshot(pages)
              .concatWith(Mono.fromSupplier(() -> last))
              .concatMapIterable(page -> page, 1);
        });
  }

  /**
   * For each owner's key, the related objects that the includes ask for, with no relations of their
   * own.
   */
  public Mono<List<List<Object>>> objects(
      Relation relation, List<Include<?>> includes, List<@Nullable Object[]> keys) {
    return read(relation, includes, flat(relation.target()), keys);
  }

  /** For each owner's key, the stored rows of the link table that pair it with a target. */
  public Mono<List<List<Object>>> links(Relation relation, List<@Nullable Object[]> keys) {
    RowOutput<?> links = flat(relation.link().orElseThrow().model());
    return grouped(
        relation.toString(),
        relation.ownKey(),
        keys,
        links,
        (sql, arrays) -> RelatedSelect.links(sql, relation, links.cells(), arrays));
  }

  /** For each key, the rows that hold it in those properties. */
  public Mono<List<List<Object>>> lookup(
      Model<?> model, List<Property> by, List<@Nullable Object[]> keys) {
    RowOutput<?> rows = flat(model);
    String text = environment.syntax().lookup(model, by, rows.cells().stored().sql());
    return grouped(
        model + ".findByKeys",
        by,
        keys,
        rows,
        (sql, arrays) -> new Select.Written(new Sql(text, arrays), List.of()));
  }

  /** As {@link #objects}, for any output, with whatever that loads in turn. */
  Mono<List<List<Object>>> completed(
      Relation relation,
      List<Include<?>> includes,
      RowOutput<?> output,
      List<@Nullable Object[]> keys) {
    return read(relation, includes, output, keys)
        .flatMap(
            groups ->
                output
                    .complete(Flux.fromIterable(groups).concatMapIterable(group -> group))
                    .collectList()
                    .map(
                        all -> {
                          Iterator<Object> next = all.iterator();
                          return groups.stream()
                              .map(group -> group.stream().map(row -> next.next()).toList())
                              .toList();
                        }));
  }

  private Mono<List<List<Object>>> read(
      Relation relation,
      List<Include<?>> includes,
      RowOutput<?> output,
      List<@Nullable Object[]> keys) {
    Criteria criteria = Includes.criteria(environment, relation, includes);
    return grouped(
        relation.toString(),
        relation.ownKey(),
        keys,
        output,
        (sql, arrays) -> RelatedSelect.rows(sql, relation, criteria, output.cells(), arrays));
  }

  /** Asks for each distinct key once, and not at all for one that holds a null. */
  private Mono<List<List<Object>>> grouped(
      String name,
      List<Property> by,
      List<@Nullable Object[]> keys,
      RowOutput<?> output,
      BiFunction<SqlText, List<Sql.Parameter>, Select.Written> write) {
    return Mono.defer(
        () -> {
          Map<Object, List<Object>> byKey = new HashMap<>();
          List<Map.Entry<@Nullable Object[], List<Object>>> asked = new ArrayList<>();
          List<List<Object>> groups =
              keys.stream()
                  .map(
                      key ->
                          !Keys.isWhole(key)
                              ? List.of()
                              : byKey.computeIfAbsent(
                                  Keys.of(key),
                                  fresh -> {
                                    List<Object> group = new ArrayList<>(4);
                                    asked.add(Map.entry(key, group));
                                    return group;
                                  }))
                  .toList();
          return Flux.fromIterable(asked)
              .buffer(KEYS_PER_STATEMENT)
              .concatMap(
                  some -> {
                    List<Sql.Parameter> arrays =
                        RowBinder.many("", by, some.stream().map(Map.Entry::getKey).toList())
                            .parameters();
                    return SqlText.run(
                        environment,
                        sql -> write.apply(sql, arrays),
                        select -> {
                          Function<Row, Object> reader = output.reader(select.computed());
                          int width = output.cells().width();
                          return environment
                              .statements()
                              .list(
                                  Operation.read(name),
                                  select.sql(),
                                  row ->
                                      some.get(SelectList.position(row, width))
                                          .getValue()
                                          .add(reader.apply(row)));
                        });
                  })
              .then(Mono.just(groups));
        });
  }

  private RowOutput<?> flat(Model<?> model) {
    SelectList all = new SelectList(environment, model, model.properties());
    return new ValueOutput<>(
        model.type(), new Cells(all, List.of()), (row, none) -> model.build(all.read(row), null));
  }
}
