package dev.sluice.schema.internal;

import dev.sluice.catalog.Catalog;
import dev.sluice.catalog.ColumnInfo;
import dev.sluice.catalog.TableInfo;
import dev.sluice.mapping.ColumnType;
import dev.sluice.mapping.Kind;
import dev.sluice.mapping.Model;
import dev.sluice.mapping.Property;
import dev.sluice.mapping.Relation;
import dev.sluice.mapping.SqlType;
import dev.sluice.table.Engine;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Finds what would keep mappings from working with the live tables. Whatever else those have is
 * allowed.
 */
record Validator(Engine engine, Catalog catalog, Names names) {
  /** The other kinds of column that each kind can be read from without loss, and written to. */
  private static final Map<Kind, Set<Kind>> ALSO_SUITS =
      Map.of(
          Kind.INTEGER, Set.of(Kind.SMALLINT),
          Kind.BIGINT, Set.of(Kind.SMALLINT, Kind.INTEGER),
          Kind.DOUBLE, Set.of(Kind.REAL),
          Kind.TEXT, Set.of(Kind.UUID, Kind.JSON),
          Kind.JSON, Set.of(Kind.TEXT),
          Kind.INSTANT, Set.of(Kind.DATE_TIME),
          Kind.BYTES, Set.of(Kind.BLOB),
          Kind.BLOB, Set.of(Kind.BYTES));

  private static final Set<Kind> INTEGERS = Set.of(Kind.SMALLINT, Kind.INTEGER, Kind.BIGINT);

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
    TableInfo table = names.table(catalog, model.table()).orElse(null);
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
            .map(Wanted::names)
            .filter(columns -> !table.view() && !names.isUnique(table, columns))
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
    if (!suits(property.type(), type, table.view())) {
      found.add(
          property
              + " is of type "
              + property.declaredType().getSimpleName()
              + ", but "
              + subject
              + " is "
              + column.typeName()
              + ". Declare a type that suits it, or migrate it to "
              + engine.syntax().columnType(property.column().type())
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
    SqlType.EnumType needs = property.type().enumType();
    if (has != null && needs != null && !has.labels().containsAll(needs.labels())) {
      found.add(
          property
              + " has the constants "
              + needs.labels()
              + ", but "
              + subject
              + " takes only "
              + has.labels()
              + ". Migrate to add them.");
    }
    return found.stream();
  }

  /**
   * A view's sums and counts are wider than their values, and a type that is not mapped reads as
   * text.
   */
  private static boolean suits(SqlType property, @Nullable ColumnType column, boolean view) {
    if (column == null) {
      return property.kind() == Kind.TEXT && !property.array();
    }
    Kind kind = column.sqlType().kind();
    boolean whole =
        kind == Kind.DECIMAL
            ? column.scale() == 0 && (view || column.precision() > 0)
            : view && INTEGERS.contains(kind);
    return property.array() == column.sqlType().array()
        && (property.kind() == kind
            || ALSO_SUITS.getOrDefault(property.kind(), Set.of()).contains(kind)
            || (whole && INTEGERS.contains(property.kind()))
            || (view && property.kind() == Kind.DOUBLE && kind == Kind.DECIMAL));
  }
}
