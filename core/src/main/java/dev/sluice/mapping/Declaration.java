package dev.sluice.mapping;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** What has been said about a class as a whole: by convention, then annotations, then code. */
final class Declaration {
  record IndexOf(List<String> properties, boolean unique) {}

  String table;
  @Nullable String schema;
  boolean view;
  @Nullable String comment;
  @Nullable String formerName;
  @Nullable List<String> key;
  @Nullable List<String> only;
  @Nullable String discriminatorColumn;
  String discriminator;
  List<Class<?>> subtypes = List.of();
  final List<IndexOf> indexes = new ArrayList<>();
  final Map<String, Consumer<PropertyOptions>> properties = new LinkedHashMap<>();

  Declaration(Class<?> type) {
    Table named = type.getAnnotation(Table.class);
    table =
        named == null || named.value().isEmpty() ? snakeCase(type.getSimpleName()) : named.value();
    if (named != null) {
      schema = given(named.schema());
      view = named.view();
      comment = given(named.comment());
      formerName = given(named.formerly());
    }
    Discriminator value = type.getAnnotation(Discriminator.class);
    discriminator = value == null ? snakeCase(type.getSimpleName()) : value.value();
    Inheritance inheritance = type.getAnnotation(Inheritance.class);
    if (inheritance != null) {
      discriminatorColumn = inheritance.column();
      subtypes = List.of(inheritance.subtypes());
    }
    for (Index index : type.getAnnotationsByType(Index.class)) {
      indexes.add(new IndexOf(List.of(index.value()), index.unique()));
    }
  }

  /**
   * {@code unitPrice} gives {@code unit_price}, and {@code rawHTMLBody} gives {@code
   * raw_html_body}.
   */
  static String snakeCase(String name) {
    return name.replaceAll("(?<=[\\p{Ll}\\d])(?=\\p{Lu})|(?<=\\p{Lu})(?=\\p{Lu}\\p{Ll})", "_")
        .toLowerCase(Locale.ROOT);
  }

  /** Takes on what the root of its hierarchy says about the properties that they all have. */
  Declaration within(Declaration root) {
    key = key != null ? key : root.key;
    root.indexes.stream().filter(index -> !indexes.contains(index)).forEach(indexes::add);
    root.properties.forEach(
        (name, options) -> properties.merge(name, options, (own, shared) -> shared.andThen(own)));
    return this;
  }

  TableSpec spec() {
    return new TableSpec(new TableName(schema, table), view, comment, formerName);
  }

  /** An annotation's value, in which empty stands for none. */
  static @Nullable String given(String value) {
    return value.isEmpty() ? null : value;
  }
}
