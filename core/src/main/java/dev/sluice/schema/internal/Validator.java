package dev.sluice.schema.internal;

import dev.sluice.catalog.ColumnInfo;
import dev.sluice.catalog.TableInfo;
import dev.sluice.mapping.ColumnType;
import dev.sluice.mapping.Model;
import dev.sluice.mapping.Property;
import dev.sluice.mapping.Relation;
import dev.sluice.mapping.SqlType;
import dev.sluice.mapping.internal.model.Columns;
import dev.sluice.mapping.internal.values.ValueTypes;
import dev.sluice.table.StoreEnvironment;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * Finds what would keep mappings from working with the live tables. Whatever else those have is
 * allowed.
 */
record Validator(StoreEnvironment environment, LiveSchema schema, SchemaNames names) {

  /** The mismatches of some models and of their link tables. */
  List<String> mismatches(List<Model<?>> models) {
    Stream<Model<?>> links =
        models.stream()
            .flatMap(model -> model.relations().stream())
            .flatMap(relation -> relation.link().stream())
            .map(Relation.Link::model);
    return Stream.concat(models.stream(), links).flatMap(this::of).distinct().toList();
  }

  private Stream<String> of(Model<?> model) {
    TableInfo table = names.table(schema.catalog, model.table()).orElse(null);
    if (table == null) {
      return Stream.of(
          model
              + " needs the "
              + (model.spec().view() ? "view " : "table ")
              + model.table()
              + ", which does not exist. Make it, or name another with @Table.");
    }
    Stream<String> keys =
        model.uniqueKeys().stream()
            .map(Columns::names)
            .filter(columns -> !table.view() && !names.isUnique(table, columns))
            .filter(
                columns ->
                    schema.partialKeys(table).stream()
                            .filter(key -> names.sameInAnyOrder(key, columns))
                            .count()
                        != 1)
            .map(
                columns ->
                    model
                        + " takes "
                        + columns
                        + " to be unique, but "
                        + model.table()
                        + " has no such key. Add a unique constraint, or migrate.");
    return Stream.concat(
        model.properties().stream().flatMap(property -> of(property, table)), keys);
  }

  private Stream<String> of(Property property, TableInfo table) {
    String subject = table.name().name() + "." + property.column().name();
    ColumnInfo column = names.column(table, property.column().name()).orElse(null);
    if (column == null) {
      return Stream.of(
          property
              + " needs the column "
              + subject
              + ", which does not exist. Migrate, name another with @Column, or mark it @Transient.");
    }
    List<String> found = new ArrayList<>();
    ColumnType type = column.type();
    if (!new ColumnFit(environment, schema).suits(property, table, column)) {
      found.add(
          property
              + " is of type "
              + property.declaredType().getSimpleName()
              + ", but "
              + subject
              + " is "
              + column.typeName()
              + ". Declare a type that suits it, or migrate it to "
              + environment.syntax().columnType(property.column().type())
              + ".");
    }
    if (property.declaredType().isPrimitive()
        && property.column().required()
        && !column.required()
        && !table.view()) {
      found.add(
          property
              + " is primitive, but "
              + subject
              + " can be NULL. Declare it as "
              + property.valueType().javaType().getSimpleName()
              + ", or make the column NOT NULL.");
    }
    if (column.expression() != null && property.role() != Property.Role.COMPUTED) {
      found.add(
          property + " is written, but the database computes " + subject + ". Mark it @Computed.");
    }
    SqlType.EnumType has = type == null ? null : type.sqlType().enumType();
    List<String> needs = ValueTypes.labels(property.valueType()).orElse(List.of());
    if (has != null && !has.labels().containsAll(needs)) {
      found.add(
          property
              + " has the constants "
              + needs
              + ", but "
              + subject
              + " takes only "
              + has.labels()
              + ". "
              + (property.type().enumType() == null
                  ? "Add them, or mark it @NativeEnum and migrate."
                  : "Migrate to add them."));
    }
    return found.stream();
  }
}
