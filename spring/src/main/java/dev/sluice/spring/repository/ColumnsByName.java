package dev.sluice.spring.repository;

import dev.sluice.mapping.Model;
import dev.sluice.mapping.Property;
import java.lang.reflect.Array;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.data.projection.ProjectionInformation;
import reactor.core.publisher.Flux;

/** Reads a result as Spring Data does: a property whose column is missing is left empty. */
final class ColumnsByName {
  private ColumnsByName() {}

  /** A property finds its own column, or that of its namesake in the repository's class. */
  static <R> Flux<R> objects(
      Flux<Map<String, @Nullable Object>> rows, Model<R> model, Model<?> table) {
    return Flux.defer(
        () -> {
          List<Optional<String>> columns = new ArrayList<>();
          return rows.map(
              row -> {
                if (columns.isEmpty()) {
                  model
                      .properties()
                      .forEach(
                          property ->
                              columns.add(
                                  find(row, property.column().name())
                                      .or(() -> column(row, property.name(), table))));
                }
                @Nullable Object[] values = new Object[columns.size()];
                for (Property property : model.properties()) {
                  Optional<String> column = columns.get(property.index());
                  values[property.index()] =
                      column.isPresent() ? row.get(column.get()) : nothing(property);
                }
                return model.build(values, null);
              });
        });
  }

  /** What an interface is backed by: the row's values under the names of properties. */
  static Map<String, @Nullable Object> properties(
      Map<String, @Nullable Object> row, Model<?> table, ProjectionInformation projection) {
    Map<String, @Nullable Object> values = new HashMap<>(row);
    Stream.concat(
            projection.getInputProperties().stream().map(input -> input.getName()),
            table.properties().stream().map(Property::name))
        .forEach(
            name ->
                column(row, name, table)
                    .map(row::get)
                    .ifPresent(
                        stored ->
                            values.put(
                                name,
                                table
                                    .findProperty(name)
                                    .map(property -> property.load(stored))
                                    .orElse(stored))));
    return values;
  }

  /** The stored value of a property that is left empty: null, or a primitive's zero. */
  static @Nullable Object nothing(Property property) {
    Class<?> type = property.declaredType();
    return type.isPrimitive() && !property.name().contains(".")
        ? property.store(Array.get(Array.newInstance(type, 1), 0))
        : null;
  }

  private static Optional<String> column(Map<String, ?> row, String property, Model<?> table) {
    return table
        .findProperty(property)
        .flatMap(own -> find(row, own.column().name()))
        .or(
            () ->
                row.keySet().stream()
                    .filter(
                        name -> name.replace("_", "").equalsIgnoreCase(property.replace("_", "")))
                    .findFirst());
  }

  private static Optional<String> find(Map<String, ?> row, String column) {
    return row.keySet().stream().filter(column::equalsIgnoreCase).findFirst();
  }
}
