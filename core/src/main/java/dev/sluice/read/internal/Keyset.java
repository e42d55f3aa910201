package dev.sluice.read.internal;

import dev.sluice.dialect.Row;
import dev.sluice.error.InvalidInputException;
import dev.sluice.error.MappingException;
import dev.sluice.mapping.Kind;
import dev.sluice.mapping.Model;
import dev.sluice.mapping.Property;
import dev.sluice.mapping.SqlType;
import dev.sluice.query.internal.Term;
import dev.sluice.read.Page;
import dev.sluice.sql.Cells;
import dev.sluice.sql.Criteria;
import dev.sluice.sql.Operand;
import dev.sluice.sql.Select;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/**
 * Pages by position in an ordering, which the key makes total. What follows a position is cut into
 * ranges that need no {@code OR}, so that an index can seek to the start of each.
 */
final class Keyset {
  /** A row as it was read, and the stored values that give its place. */
  private record Placed(Object row, List<@Nullable Object> position) {}

  private final Criteria criteria;
  private final List<Criteria.Step> order = new ArrayList<>();
  private final List<Operand> values = new ArrayList<>();

  /** For each step, the property of the table itself that it is, or null. */
  private final List<@Nullable Property> properties = new ArrayList<>();

  private final PageToken tokens;

  private Keyset(Criteria criteria) {
    Model<?> model = criteria.model();
    if (model.key().isEmpty()) {
      throw new MappingException(
          model
              + " has no key, which pages need to tell rows apart. Mark one with @Id, or use limit and offset.");
    } else if (criteria.isGrouped()) {
      throw new InvalidInputException(
          "Groups, and distinct rows, have no key for a page to continue from. Use pageAt.");
    }
    this.criteria = criteria;
    StringJoiner description = new StringJoiner(",", model.table() + ":", "");
    Stream.concat(
            criteria.order().stream(),
            model.key().stream().map(part -> new Criteria.Step(Term.column(part.name()), false)))
        .forEach(step -> add(step, description));
    this.tokens = new PageToken(values, description.toString());
  }

  /** Reads a page and one row more, which shows whether another page follows. */
  static <R> Mono<Page<R>> page(SelectResults<R> query, int size, @Nullable String token) {
    requirePageable(query.criteria(), size);
    Keyset keyset = new Keyset(query.criteria());
    List<List<@Nullable Object>> positions = new ArrayList<>();
    Flux<Object> rows =
        Flux.fromIterable(
                token == null ? keyset.fromStart() : keyset.after(keyset.tokens.read(token)))
            .concatMap(range -> keyset.read(query.output(), range, size + 1L - positions.size()), 0)
            .doOnNext(row -> positions.add(row.position()))
            .map(Placed::row);
    return query
        .results(rows)
        .collectList()
        .map(
            items ->
                items.size() <= size
                    ? new Page<>(List.copyOf(items), Optional.empty())
                    : new Page<>(
                        List.copyOf(items.subList(0, size)),
                        Optional.of(keyset.tokens.write(positions.get(size - 1)))));
  }

  static void requirePageable(Criteria criteria, int size) {
    if (criteria.isWindowed()) {
      throw new InvalidInputException(
          "A query with a limit or an offset cannot also be read in pages.");
    } else if (size < 1) {
      throw new InvalidInputException("The size of a page must be at least 1.");
    }
  }

  private void add(Criteria.Step step, StringJoiner description) {
    Property own = ValueOutput.ownProperty(criteria.model(), step.value());
    if (own != null && properties.contains(own)) {
      return;
    }
    Operand value = Select.describe(criteria, step.value());
    if (value.type().array() || value.type().kind() == Kind.JSON) {
      throw new InvalidInputException(
          value.subject() + " is an array or JSON, by which pages cannot be ordered.");
    }
    order.add(step);
    values.add(value);
    properties.add(own);
    Object name =
        own != null
            ? own.column().name()
            : step.value() instanceof Term.Column path ? path.path() : value.subject();
    description.add(name + (step.descending() ? "-" : "+"));
  }

  private Flux<Placed> read(RowOutput<?> output, Criteria range, long rows) {
    Cells cells = output.cells();
    return rows == 0
        ? Flux.empty()
        : SelectResults.rows(
            range.atMost(rows),
            cells.plus(order.stream().map(Criteria.Step::value).toList()),
            false,
            computed -> {
              Function<Row, Object> reader = output.reader(computed);
              return row -> new Placed(reader.apply(row), positionOf(row, cells.width()));
            });
  }

  /** From the cells, since an object may hold less than they do, and would name another place. */
  private List<@Nullable Object> positionOf(Row row, int from) {
    List<@Nullable Object> position = new ArrayList<>(values.size());
    for (Operand value : values) {
      // Asked for an instant, a dialect would give a plain timestamp a zone, which may not undo.
      SqlType wanted = value.type().kind() == Kind.INSTANT ? null : value.type();
      position.add(row.get(from + position.size(), wanted));
    }
    return position;
  }

  private List<Criteria> fromStart() {
    if (isRequired(0)) {
      return List.of(criteria.ordered(order));
    }
    Term isNull = new Term.IsNull(value(0), false);
    Criteria nulls = range(List.of(), isNull);
    Criteria values = range(List.of(), new Term.Not(isNull));
    return order.get(0).descending() ? List.of(nulls, values) : List.of(values, nulls);
  }

  /** The rows that tie with the position in all steps but the last come first, and so on. */
  private List<Criteria> after(List<@Nullable Object> position) {
    List<Criteria> ranges = new ArrayList<>();
    for (int step = order.size() - 1; step >= 0; step--) {
      List<@Nullable Object> tied = position.subList(0, step);
      Object value = position.get(step);
      boolean descending = order.get(step).descending();
      Term isNull = new Term.IsNull(value(step), false);
      if (value != null) {
        ranges.add(range(tied, compare(step, descending ? "<" : ">", value)));
      }
      if (value == null && descending) {
        ranges.add(range(tied, new Term.Not(isNull)));
      } else if (value != null && !descending && !isRequired(step)) {
        ranges.add(range(tied, isNull));
      }
    }
    return ranges;
  }

  /** The rows that have those values in the first steps, and meet a bound in the next. */
  private Criteria range(List<@Nullable Object> tied, Term bound) {
    Criteria range = criteria.and(bound);
    List<Criteria.Step> steps = new ArrayList<>();
    // If the key comes before the last step, even that step can be fixed.
    int fixed = Math.min(tied.size() + (bound instanceof Term.IsNull ? 1 : 0), order.size() - 1);
    for (int step = 0; step < order.size(); step++) {
      if (step < tied.size()) {
        Object value = tied.get(step);
        if (value == null && step == 0 && walksNullsByKey()) {
          range = range.and(new Term.IsNull(value(step), true));
          continue;
        }
        range =
            range.and(
                value == null ? new Term.IsNull(value(step), false) : compare(step, "=", value));
      }
      // A fixed column orders nothing, but must go the way of the next for an index to serve both.
      steps.add(new Criteria.Step(value(step), order.get(Math.max(step, fixed)).descending()));
    }
    return range.ordered(steps);
  }

  /** An index that ends with the column cannot seek among its nulls, but the key's own can. */
  private boolean walksNullsByKey() {
    Model<?> model = criteria.model();
    return properties.get(0) != null
        && properties.subList(1, properties.size()).equals(model.key())
        && model.indexes().stream()
            .noneMatch(
                index ->
                    Collections.indexOfSubList(index.properties(), properties.subList(0, 2)) >= 0);
  }

  private Term compare(int step, String operator, Object value) {
    return new Term.Compare(
        value(step), operator, new Term.Stored(PageToken.typeOf(values.get(step), value), value));
  }

  private boolean isRequired(int step) {
    return !values.get(step).nullable();
  }

  private Term value(int step) {
    return order.get(step).value();
  }
}
