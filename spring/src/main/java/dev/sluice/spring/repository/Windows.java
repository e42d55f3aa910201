package dev.sluice.spring.repository;

import static java.util.Objects.requireNonNull;

import dev.sluice.error.InvalidInputException;
import dev.sluice.mapping.Model;
import dev.sluice.mapping.Property;
import dev.sluice.query.Condition;
import dev.sluice.query.Field;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;
import org.springframework.data.domain.KeysetScrollPosition;
import org.springframework.data.domain.OffsetScrollPosition;
import org.springframework.data.domain.ScrollPosition;
import org.springframework.data.domain.Sort;
import org.springframework.data.domain.Window;
import org.springframework.util.Assert;
import reactor.core.publisher.Mono;

/** Reads the window of a selection that follows a position, which is an offset or a row's keys. */
final class Windows {
  private Windows() {}

  static <T> Mono<Window<Object>> at(Selection<T> selection, ScrollPosition position) {
    return Mono.defer(
        () -> {
          Assert.isTrue(!selection.comparesResults(), "A window cannot also be distinct.");
          if (position instanceof KeysetScrollPosition keyset) {
            return byKeys(selection, keyset);
          }
          OffsetScrollPosition offset = (OffsetScrollPosition) position;
          long start = offset.isInitial() ? 0 : offset.getOffset() + 1;
          return read(selection, start)
              .map(
                  rows ->
                      window(
                          selection,
                          shown(selection, rows),
                          OffsetScrollPosition.positionFunction(start),
                          rows));
        });
  }

  private static <T> Mono<Window<Object>> byKeys(
      Selection<T> selection, KeysetScrollPosition position) {
    Entity<T, ?> entity = selection.entity();
    Assert.isTrue(
        !entity.model.key().isEmpty(),
        () -> entity.model + " has no key, which a keyset needs to tell rows apart.");
    Map<Property, Boolean> descending = new LinkedHashMap<>();
    for (Sort.Order step : selection.sort()) {
      Assert.isTrue(
          !step.isIgnoreCase() && step.getNullHandling() == Sort.NullHandling.NATIVE,
          "The order of a keyset cannot ignore case or move nulls.");
      descending.putIfAbsent(entity.property(step.getProperty()), step.isDescending());
    }
    entity.model.key().forEach(part -> descending.putIfAbsent(part, false));
    descending.replaceAll((property, down) -> down != position.scrollsBackward());
    List<Sort.Order> steps = new ArrayList<>();
    descending.forEach(
        (property, down) ->
            steps.add(down ? Sort.Order.desc(property.name()) : Sort.Order.asc(property.name())));
    Selection<T> sorted = selection.sortedOnly(Sort.by(steps));
    return read(
            position.isInitial()
                ? sorted
                : sorted.where(after(entity.model, descending, position.getKeys())),
            0)
        .map(
            rows -> {
              List<T> shown = shown(selection, rows);
              if (position.scrollsBackward()) {
                Collections.reverse(shown);
              }
              return window(
                  selection,
                  shown,
                  index ->
                      ScrollPosition.of(
                          keys(descending.keySet(), shown.get(index)), position.getDirection()),
                  rows);
            });
  }

  /**
   * Null is the largest value. Each step's bound stands outside its OR, so that an index can seek.
   */
  private static <T> Condition<T> after(
      Model<T> model, Map<Property, Boolean> descending, Map<String, Object> keys) {
    List<Property> steps = new ArrayList<>(descending.keySet());
    Collections.reverse(steps);
    Condition<T> never = Condition.<T>everyRow().not();
    Condition<T> later = null;
    for (Property property : steps) {
      if (!keys.containsKey(property.name())) {
        throw new InvalidInputException(
            "The position has no value for "
                + property
                + ". Use one that a window in the same order gave.");
      }
      Field<T, Object> field = Field.named(property.name());
      Object value = keys.get(property.name());
      Condition<T> beyond;
      Condition<T> reached;
      if (requireNonNull(descending.get(property))) {
        beyond = value == null ? field.isNotNull() : field.lt(value);
        reached = value == null ? Condition.everyRow() : field.le(value);
      } else if (value == null) {
        beyond = never;
        reached = field.isNull();
      } else {
        boolean required = property.column().required() || model.key().contains(property);
        beyond = required ? field.gt(value) : field.gt(value).or(field.isNull());
        reached = required ? field.ge(value) : field.ge(value).or(field.isNull());
      }
      later = later == null ? beyond : reached.and(beyond.or(later));
    }
    return requireNonNull(later);
  }

  private static Map<String, @Nullable Object> keys(Collection<Property> properties, Object row) {
    Map<String, @Nullable Object> keys = new LinkedHashMap<>();
    properties.forEach(property -> keys.put(property.name(), property.valueIn(row)));
    return keys;
  }

  /** With one row more, which shows whether another window follows. */
  private static <T> Mono<List<T>> read(Selection<T> selection, long start) {
    return selection
        .entity()
        .callbacks
        .afterRead(
            selection.cut(start, selection.limit() < 0 ? -1 : selection.limit() + 1).query().all())
        .collectList();
  }

  private static <T> List<T> shown(Selection<T> selection, List<T> rows) {
    return new ArrayList<>(
        selection.limit() < 0
            ? rows
            : rows.subList(0, (int) Math.min(rows.size(), selection.limit())));
  }

  private static <T> Window<Object> window(
      Selection<T> selection,
      List<T> shown,
      IntFunction<? extends ScrollPosition> positions,
      List<T> read) {
    return Window.from(
        shown.stream().map(selection.projection()::from).toList(),
        positions,
        read.size() > shown.size());
  }
}
