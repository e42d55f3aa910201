package dev.sluice.read.internal;

import static java.util.stream.Collectors.joining;

import dev.sluice.error.InvalidInputException;
import dev.sluice.error.MappingException;
import dev.sluice.mapping.Kind;
import dev.sluice.mapping.Model;
import dev.sluice.mapping.Property;
import dev.sluice.query.Condition;
import dev.sluice.query.Field;
import dev.sluice.query.Order;
import dev.sluice.query.internal.Clause;
import dev.sluice.read.Page;
import dev.sluice.table.Ordering;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Pages by position in an ordering, which the key makes total. */
final class Keyset {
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

  /** The rows of a page and one more, which shows whether another page follows. */
  Criteria page(int size, @Nullable String token) {
    if (size < 1) {
      throw new InvalidInputException("The size of a page must be at least 1.");
    }
    Criteria page = criteria.ordered(order).atMost(size + 1L);
    return token == null ? page : page.and(Clause.of(after(tokens.read(token), 0)));
  }

  <T> Page<T> cut(List<T> rows, int size) {
    return rows.size() <= size
        ? new Page<>(List.copyOf(rows), Optional.empty())
        : new Page<>(
            List.copyOf(rows.subList(0, size)), Optional.of(tokens.write(rows.get(size - 1))));
  }

  /**
   * "Not before it in this step, and beyond it here or in a later step": an index can seek to that.
   */
  private Condition<Object> after(@Nullable Object[] values, int step) {
    Field<Object, Object> field = Field.named(properties.get(step).name());
    Object value = values[step];
    boolean descending = order.get(step).descending();
    Condition<Object> later =
        step + 1 < values.length ? after(values, step + 1) : Condition.everyRow().not();
    if (value == null) {
      return descending ? field.isNotNull().or(later) : field.isNull().and(later);
    }
    Condition<Object> beyond = descending ? field.lt(value) : field.gt(value);
    Condition<Object> rest =
        step + 1 == values.length
            ? beyond
            : (descending ? field.le(value) : field.ge(value)).and(beyond.or(later));
    return descending || Ordering.isRequired(criteria.model(), properties.get(step))
        ? rest
        : rest.or(field.isNull());
  }
}
