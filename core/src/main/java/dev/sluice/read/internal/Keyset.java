package dev.sluice.read.internal;

import static java.util.stream.Collectors.joining;

import dev.sluice.dialect.Row;
import dev.sluice.error.InvalidInputException;
import dev.sluice.error.MappingException;
import dev.sluice.mapping.Kind;
import dev.sluice.mapping.Model;
import dev.sluice.mapping.Property;
import dev.sluice.mapping.SqlType;
import dev.sluice.query.Field;
import dev.sluice.query.Order;
import dev.sluice.query.internal.Clause;
import dev.sluice.read.Page;
import dev.sluice.table.Ordering;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/**
 * Pages by position in an ordering, which the key makes total. What follows a position is cut into
 * ranges that need no {@code OR}, so that an index can seek to the start of each.
 */
final class Keyset {
  /** An object, and the stored values that give its place. */
  private record Placed<T>(T object, List<@Nullable Object> position) {}

  private final Criteria criteria;
  private final List<Order<?>> order;
  private final List<Property> properties;
  private final PageToken tokens;

  Keyset(Criteria criteria) {
    Model<?> model = criteria.model();
    if (model.key().isEmpty()) {
      throw new MappingException(
          model
              + " has no key, which pages need to tell rows apart. Mark one with @Id, or use limit and offset.");
    } else if (criteria.isWindowed()) {
      throw new InvalidInputException(
          "A query with a limit or an offset cannot also be read in pages.");
    }
    Map<Property, Order<?>> steps = new LinkedHashMap<>();
    criteria
        .order()
        .forEach(step -> steps.putIfAbsent(Ordering.comparable(model, step.field()), step));
    model.key().forEach(part -> steps.putIfAbsent(part, Field.named(part.name()).asc()));
    for (Property property : steps.keySet()) {
      if (property.type().array() || property.type().kind() == Kind.JSON) {
        throw new InvalidInputException(
            property + " is an array or JSON, by which pages cannot be ordered.");
      }
    }
    this.criteria = criteria;
    this.order = List.copyOf(steps.values());
    this.properties = List.copyOf(steps.keySet());
    this.tokens =
        new PageToken(
            properties,
            steps.entrySet().stream()
                .map(
                    step ->
                        step.getKey().column().name() + (step.getValue().descending() ? "-" : "+"))
                .collect(joining(",", model.table() + ":", "")));
  }

  /** Reads a page and one row more, which shows whether another page follows. */
  <T> Mono<Page<T>> page(TableReader<T, ?> table, int size, @Nullable String token) {
    if (size < 1) {
      throw new InvalidInputException("The size of a page must be at least 1.");
    }
    List<List<@Nullable Object>> positions = new ArrayList<>();
    Flux<T> objects =
        Flux.fromIterable(token == null ? fromStart() : after(tokens.read(token)))
            .concatMap(range -> read(table, range, size + 1L - positions.size()), 0)
            .doOnNext(row -> positions.add(row.position()))
            .map(Placed::object);
    return criteria
        .locking(table.loaded(objects))
        .collectList()
        .map(
            rows ->
                rows.size() <= size
                    ? new Page<>(List.copyOf(rows), Optional.empty())
                    : new Page<>(
                        List.copyOf(rows.subList(0, size)),
                        Optional.of(tokens.write(positions.get(size - 1)))));
  }

  private <T> Flux<Placed<T>> read(TableReader<T, ?> table, Criteria range, long rows) {
    return rows == 0
        ? Flux.empty()
        : Selected.rows(
            range.atMost(rows),
            table.columns.sql(),
            row -> new Placed<>(table.read(row), positionOf(row)));
  }

  /** From the cells, since an object may hold less than they do, and would name another place. */
  private List<@Nullable Object> positionOf(Row row) {
    List<@Nullable Object> position = new ArrayList<>(properties.size());
    for (Property property : properties) {
      // Asked for an instant, a dialect would give a plain timestamp a zone, which may not undo.
      SqlType wanted = property.type().kind() == Kind.INSTANT ? null : property.type();
      position.add(row.get(property.index(), wanted));
    }
    return position;
  }

  private List<Criteria> fromStart() {
    if (isRequired(0)) {
      return List.of(criteria.ordered(order));
    }
    Clause isNull = new Clause.IsNull(field(0));
    Criteria nulls = range(List.of(), isNull);
    Criteria values = range(List.of(), new Clause.Not(isNull));
    return order.get(0).descending() ? List.of(nulls, values) : List.of(values, nulls);
  }

  /** The rows that tie with the position in all steps but the last come first, and so on. */
  private List<Criteria> after(List<@Nullable Object> position) {
    List<Criteria> ranges = new ArrayList<>();
    for (int step = order.size() - 1; step >= 0; step--) {
      List<@Nullable Object> tied = position.subList(0, step);
      Object value = position.get(step);
      boolean descending = order.get(step).descending();
      Clause isNull = new Clause.IsNull(field(step));
      if (value != null) {
        ranges.add(range(tied, compare(step, descending ? "<" : ">", value)));
      }
      if (value == null && descending) {
        ranges.add(range(tied, new Clause.Not(isNull)));
      } else if (value != null && !descending && !isRequired(step)) {
        ranges.add(range(tied, isNull));
      }
    }
    return ranges;
  }

  /** The rows that have those values in the first steps, and meet a bound in the next. */
  private Criteria range(List<@Nullable Object> tied, Clause bound) {
    Criteria range = criteria.and(bound);
    List<Order<?>> steps = new ArrayList<>();
    int fixed = tied.size() + (bound instanceof Clause.IsNull ? 1 : 0);
    for (int step = 0; step < order.size(); step++) {
      if (step < tied.size()) {
        Object value = tied.get(step);
        if (value == null && step == 0 && walksNullsByKey()) {
          range = range.and(new Clause.NullInKeyOrder(field(step)));
          continue;
        }
        range =
            range.and(value == null ? new Clause.IsNull(field(step)) : compare(step, "=", value));
      }
      // A fixed column orders nothing, but must go the way of the next for an index to serve both.
      steps.add(new Order<>(field(step), order.get(Math.max(step, fixed)).descending()));
    }
    return range.ordered(steps);
  }

  /** An index that ends with the column cannot seek among its nulls, but the key's own can. */
  private boolean walksNullsByKey() {
    Model<?> model = criteria.model();
    return properties.subList(1, properties.size()).equals(model.key())
        && model.indexes().stream()
            .noneMatch(
                index ->
                    Collections.indexOfSubList(index.properties(), properties.subList(0, 2)) >= 0);
  }

  private Clause compare(int step, String operator, Object value) {
    return new Clause.CompareStored(
        field(step), operator, PageToken.typeOf(properties.get(step), value), value);
  }

  private boolean isRequired(int step) {
    return Ordering.isRequired(criteria.model(), properties.get(step));
  }

  private Field<?, ?> field(int step) {
    return order.get(step).field();
  }
}
