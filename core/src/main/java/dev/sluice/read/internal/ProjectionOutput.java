package dev.sluice.read.internal;

import static java.util.Objects.requireNonNull;

import dev.sluice.dialect.Row;
import dev.sluice.error.MappingException;
import dev.sluice.mapping.Model;
import dev.sluice.mapping.Property;
import dev.sluice.mapping.Relation;
import dev.sluice.mapping.internal.members.Containers;
import dev.sluice.mapping.internal.members.Member;
import dev.sluice.mapping.internal.model.ProjectedClass;
import dev.sluice.query.Include;
import dev.sluice.query.internal.Term;
import dev.sluice.sql.Cells;
import dev.sluice.sql.Operand;
import dev.sluice.table.StoreEnvironment;
import dev.sluice.table.rows.SelectList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/**
 * Rows as objects of a class that is not their mapped one. Relations that take statements of their
 * own are loaded for a page of rows, before any of its objects is built.
 */
final class ProjectionOutput<R> implements RowOutput<R> {
  /** Gives a member's value. */
  private interface Source {
    @Nullable Object valueIn(Read row);
  }

  /** The cells of one row, and its relations once they are loaded. */
  @SuppressWarnings("ArrayRecordComponent") // Rows are never compared.
  private record Read(
      @Nullable Object[] stored,
      @Nullable Object[] cells,
      @Nullable Object[] relations,
      List<Operand> computed) {}

  /** A relation that takes a statement of its own, and the cells that hold its owner's key. */
  private record Loaded(
      Relation relation,
      Member member,
      List<Include<?>> includes,
      RowOutput<?> output,
      List<Integer> key) {}

  private final StoreEnvironment environment;
  private final RelationLoader loader;
  private final Class<R> type;
  private final List<Term> terms = new ArrayList<>();
  private final List<Loaded> loaded = new ArrayList<>();
  private final Cells cells;
  private final Source root;

  /**
   * @param given the terms of some members, by name
   * @param within the projections that this one lies in
   */
  ProjectionOutput(
      StoreEnvironment environment,
      RelationLoader loader,
      Model<?> model,
      Class<R> type,
      Map<String, Term> given,
      List<Include<?>> includes,
      List<Class<?>> within) {
    this.environment = environment;
    this.loader = loader;
    this.type = type;
    ProjectedClass projected = ProjectedClass.of(model, type, given.keySet());
    SelectList stored = new SelectList(environment, model, projected.properties());
    Map<String, Source> others = relations(projected, "", includes, within);
    given.forEach(
        (name, term) -> {
          Member member = projected.member(name);
          int cell = cell(term);
          others.put(
              member.name(),
              row -> projected.checked(member, row.computed.get(cell).load(row.cells[cell])));
        });
    this.root = row -> build(projected, row.stored, others, row);
    this.cells = new Cells(stored, List.copyOf(terms));
  }

  @Override
  public Class<R> type() {
    return type;
  }

  @Override
  public Cells cells() {
    return cells;
  }

  @Override
  public Function<Row, Object> reader(List<Operand> computed) {
    return row -> {
      @Nullable Object[] own = new Object[terms.size()];
      for (int i = 0; i < own.length; i++) {
        own[i] = row.get(cells.stored().width() + i, computed.get(i).type());
      }
      Read read = new Read(cells.stored().read(row), own, new Object[loaded.size()], computed);
      return isComplete() ? requireNonNull(root.valueIn(read)) : read;
    };
  }

  @Override
  public boolean isComplete() {
    return loaded.isEmpty();
  }

  @Override
  public Flux<Object> complete(Flux<Object> rows) {
    return isComplete()
        ? rows
        : RelatedRows.inPages(
            environment,
            rows,
            page -> {
              List<Read> reads = page.stream().map(Read.class::cast).toList();
              return Flux.range(0, loaded.size())
                  .concatMap(slot -> load(slot, reads))
                  .then(
                      Mono.fromSupplier(
                          () ->
                              reads.stream()
                                  .map(read -> requireNonNull(root.valueIn(read)))
                                  .toList()));
            });
  }

  private Mono<?> load(int slot, List<Read> rows) {
    Loaded wanted = loaded.get(slot);
    Relation relation = wanted.relation;
    List<@Nullable Object[]> keys = rows.stream().map(row -> keyOf(wanted, row)).toList();
    return new RelatedRows(environment)
        .completed(relation, wanted.includes, wanted.output, keys)
        .doOnNext(
            groups -> {
              for (int i = 0; i < groups.size(); i++) {
                Object held =
                    relation.isToMany()
                        ? Containers.of(wanted.member.type(), groups.get(i))
                        : relation.holding(groups.get(i));
                if (held instanceof Collection<?> list
                    && wanted.output instanceof EntityOutput
                    && Includes.leaveOut(wanted.includes)) {
                  PartialLists.mark(relation, keys.get(i), list);
                }
                rows.get(i).relations[slot] = held;
              }
            });
  }

  private static @Nullable Object[] keyOf(Loaded wanted, Read row) {
    List<Property> parts = wanted.relation.ownKey();
    @Nullable Object[] key = new Object[parts.size()];
    // A cell may be of another width than its property.
    Arrays.setAll(
        key,
        i ->
            parts
                .get(i)
                .store(
                    parts
                        .get(i)
                        .valueType()
                        .load(row.cells[wanted.key.get(i)], parts.get(i).toString())));
    return key;
  }

  /** The sources of the members that hold relations, of the row at that path. */
  private Map<String, Source> relations(
      ProjectedClass projected, String path, List<Include<?>> includes, List<Class<?>> within) {
    if (within.contains(projected.type())) {
      throw new MappingException(
          projected.type().getSimpleName()
              + " holds itself, so it would never end. Give the inner level a class of its own, or the mapped class.");
    }
    List<Class<?>> around =
        Stream.concat(within.stream(), Stream.<Class<?>>of(projected.type())).toList();
    Map<String, Source> sources = new HashMap<>();
    for (ProjectedClass.Held held : projected.relations()) {
      Relation relation = held.relation();
      List<Include<?>> asked = Includes.of(relation, includes);
      if (held.onRequest() && asked.isEmpty()) {
        continue;
      }
      List<Include<?>> below = Includes.below(asked);
      Model<?> target = relation.target();
      boolean whole = held.element().isAssignableFrom(target.type());
      Source source;
      if (whole || relation.isToMany()) {
        int slot = loaded.size();
        RowOutput<?> output =
            whole
                ? EntityOutput.of(environment, target, below, loader)
                : new ProjectionOutput<>(
                    environment, loader, target, held.element(), Map.of(), below, around);
        loaded.add(
            new Loaded(relation, held.member(), asked, output, cells(path, relation.ownKey())));
        source = row -> row.relations[slot];
      } else {
        Includes.requireWhole(relation, asked);
        source =
            joined(
                ProjectedClass.of(target, held.element(), Set.of()),
                relation,
                path + relation.name() + ".",
                below,
                around);
      }
      sources.put(
          held.member().name(), row -> projected.checked(held.member(), source.valueIn(row)));
    }
    return sources;
  }

  /** One related object, whose cells come in its owner's row. */
  private Source joined(
      ProjectedClass projected,
      Relation via,
      String path,
      List<Include<?>> includes,
      List<Class<?>> within) {
    int present = cells(path, via.targetKey()).get(0);
    List<Integer> stored = cells(path, projected.properties());
    Map<String, Source> others = relations(projected, path, includes, within);
    return row ->
        row.cells[present] == null
            ? null
            : build(projected, stored.stream().map(cell -> row.cells[cell]).toArray(), others, row);
  }

  private static Object build(
      ProjectedClass projected, @Nullable Object[] stored, Map<String, Source> others, Read row) {
    return projected.build(
        stored, name -> others.containsKey(name) ? others.get(name).valueIn(row) : null);
  }

  private List<Integer> cells(String path, List<Property> properties) {
    return properties.stream()
        .map(property -> cell(new Term.Column(null, path + property.name(), true)))
        .toList();
  }

  private int cell(Term term) {
    if (!terms.contains(term)) {
      terms.add(term);
    }
    return terms.indexOf(term);
  }
}
