package dev.sluice.read.internal;

import dev.sluice.dialect.Row;
import dev.sluice.error.MappingException;
import dev.sluice.mapping.Model;
import dev.sluice.mapping.Property;
import dev.sluice.mapping.ValueType;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Readers of plain SQL's rows. Each finds its columns by name once for a result, then reads by
 * index.
 */
final class ResultColumns {
  private ResultColumns() {}

  /** A reader for one result, which resolves the names at its first row. */
  static <R> Function<Row, R> once(Function<List<String>, Function<Row, R>> resolve) {
    return new Function<>() {
      private @Nullable Function<Row, R> resolved;

      @Override
      public R apply(Row row) {
        if (resolved == null) {
          resolved = resolve.apply(row.names());
        }
        return resolved.apply(row);
      }
    };
  }

  static Function<Row, Object> scalar(ValueType type, List<String> names) {
    if (names.size() != 1) {
      throw new MappingException(
          "A "
              + type.javaType().getSimpleName()
              + " is read from one column, but the result has "
              + names
              + ". Select one, or read into a record.");
    }
    String subject = "The result of column " + names.get(0);
    return row -> NullMark.mark(type.load(row.get(0, type.sqlType()), subject));
  }

  static Function<Row, Object> object(Model<?> model, List<String> names) {
    Function<Row, @Nullable Object[]> values = values(model, names, "", Map.of());
    return row -> model.build(values.apply(row), null);
  }

  /** The stored values of a model, from columns with that prefix or those other names. */
  static Function<Row, @Nullable Object[]> values(
      Model<?> model, List<String> names, String prefix, Map<Property, String> renamed) {
    List<Property> properties = model.properties();
    Function<Property, String> column =
        property -> renamed.getOrDefault(property, prefix + property.column().name());
    int[] indexes =
        properties.stream()
            .mapToInt(
                property ->
                    indexOf(
                        property,
                        column.apply(property),
                        renamed.getOrDefault(property, prefix + property.name()),
                        names))
            .toArray();
    List<String> missing =
        properties.stream().filter(property -> indexes[property.index()] < 0).map(column).toList();
    if (!missing.isEmpty()) {
      throw new MappingException(
          model
              + " needs the columns "
              + missing
              + ", but the result has only "
              + names
              + ". Select them, or give others those aliases.");
    }
    return row -> {
      @Nullable Object[] values = new Object[indexes.length];
      for (int i = 0; i < values.length; i++) {
        values[i] = row.get(indexes[i], properties.get(i).type());
      }
      return values;
    };
  }

  static Function<Row, Map<String, @Nullable Object>> map(List<String> names) {
    if (Set.copyOf(names).size() < names.size()) {
      throw new MappingException(
          "The result repeats a column name in "
              + names
              + ", so a map would lose a value. Give each its own alias.");
    }
    return row -> {
      Map<String, @Nullable Object> values = new LinkedHashMap<>();
      for (int i = 0; i < names.size(); i++) {
        values.put(names.get(i), row.get(i, null));
      }
      return values;
    };
  }

  /** By column name, or failing that by the property's own name, in any case. */
  private static int indexOf(Property property, String column, String alias, List<String> names) {
    for (Predicate<String> matches :
        List.<Predicate<String>>of(
            column::equals, column::equalsIgnoreCase, alias::equalsIgnoreCase)) {
      int[] found =
          IntStream.range(0, names.size()).filter(i -> matches.test(names.get(i))).toArray();
      if (found.length > 1) {
        throw new MappingException(
            property
                + " could come from any of "
                + found.length
                + " columns named "
                + names.get(found[0])
                + ". Give each its own alias.");
      } else if (found.length == 1) {
        return found[0];
      }
    }
    return -1;
  }
}
