package dev.sluice.schema.internal;

import static dev.sluice.mapping.internal.model.Columns.names;

import dev.sluice.catalog.ColumnInfo;
import dev.sluice.catalog.ForeignKeyInfo;
import dev.sluice.catalog.IndexInfo;
import dev.sluice.catalog.TableInfo;
import dev.sluice.dialect.Syntax;
import dev.sluice.error.MappingException;
import dev.sluice.mapping.ColumnSpec;
import dev.sluice.mapping.Model;
import dev.sluice.mapping.Property;
import dev.sluice.mapping.Relation;
import dev.sluice.mapping.TableName;
import dev.sluice.table.StoreEnvironment;
import dev.sluice.table.rows.Keys;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;

/** The tables that some classes describe. */
final class WantedSchema {
  /** One for each table: a hierarchy's root, and the link table of each many-to-many. */
  private final List<Model<?>> models;

  private final Syntax syntax;
  private final Map<TableName, Map<String, ForeignKeyInfo>> foreignKeys = new HashMap<>();
  private final Map<TableName, Set<List<String>>> onePerOwner = new HashMap<>();

  private final Map<TableName, Set<List<String>>> manyPerOwner = new HashMap<>();
  private final Map<TableName, FormerNames> ofLinks = new HashMap<>();

  WantedSchema(StoreEnvironment environment, List<Class<?>> classes) {
    this.syntax = environment.syntax();
    Map<TableName, Model<?>> byTable = new LinkedHashMap<>();
    for (Class<?> type : classes) {
      Model<?> model = environment.mappings().model(type).root();
      Model<?> other = byTable.putIfAbsent(model.table(), model);
      if (other != null && other.type() != model.type() && !model.spec().view()) {
        throw new MappingException(
            other
                + " and "
                + model
                + " both map "
                + model.table()
                + ". Give only the one that describes the whole table.");
      }
    }
    for (Relation relation :
        byTable.values().stream().flatMap(model -> model.relations().stream()).toList()) {
      relation
          .link()
          .ifPresent(
              link -> {
                byTable.merge(link.model().table(), link.model(), WantedSchema::either);
                ofLinks.put(link.model().table(), FormerNames.ofLink(relation));
              });
      addForeignKeys(relation);
    }
    this.models = List.copyOf(byTable.values());
  }

  /** The models that are not of views. */
  List<Model<?>> tables() {
    return models.stream().filter(model -> !model.spec().view()).toList();
  }

  TableInfo table(Model<?> model) {
    TableName name = model.table();
    Stream<IndexInfo> declared =
        model.indexes().stream()
            .map(index -> index(name, names(index.properties()), index.unique()));
    Stream<IndexInfo> implied =
        onePerOwner.getOrDefault(name, Set.of()).stream()
            .map(
                columns ->
                    new IndexInfo(
                        SchemaNames.make(SchemaNames.REFERENCE, name, columns, true),
                        columns,
                        true,
                        true));
    return new TableInfo(
        name,
        name.schema() == null,
        model.spec().view(),
        model.spec().comment(),
        model.properties().stream().map(property -> column(model, property)).toList(),
        names(model.key()),
        Stream.concat(declared, implied).distinct().toList(),
        List.copyOf(foreignKeys.getOrDefault(name, Map.of()).values()));
  }

  FormerNames formerNames(Model<?> model) {
    FormerNames ofLink = model.type() == Object[].class ? ofLinks.get(model.table()) : null;
    return ofLink != null ? ofLink : FormerNames.of(model);
  }

  /** The foreign keys of a table that a has-many says can repeat. */
  List<List<String>> repeating(TableName table) {
    return manyPerOwner.getOrDefault(table, Set.of()).stream()
        .filter(key -> !onePerOwner.getOrDefault(table, Set.of()).contains(key))
        .toList();
  }

  /**
   * Both sides of a many-to-many describe its table, with the columns swapped; a class for it wins.
   */
  private static Model<?> either(Model<?> known, Model<?> link) {
    return known.type() != link.type()
            || names(known.key()).toString().compareTo(names(link.key()).toString()) <= 0
        ? known
        : link;
  }

  private ColumnInfo column(Model<?> model, Property property) {
    ColumnSpec column = property.column();
    String value = column.defaultValue();
    String defaultSql =
        value == null ? column.defaultSql() : literal(property.type().kind().parse(value));
    boolean generated =
        defaultSql == null && model.generatedKey().filter(property::equals).isPresent();
    return new ColumnInfo(
        column.name(),
        syntax.columnType(column.type()),
        column.type(),
        Keys.isRequired(model, property),
        defaultSql,
        generated,
        column.expression(),
        column.comment());
  }

  private String literal(Object value) {
    return value instanceof Boolean
            || (value instanceof Number number && Double.isFinite(number.doubleValue()))
        ? value.toString()
        : syntax.literal(value.toString());
  }

  private static IndexInfo index(TableName table, List<String> columns, boolean unique) {
    return new IndexInfo(
        SchemaNames.make(SchemaNames.INDEX, table, columns, unique), columns, unique, unique);
  }

  private void addForeignKeys(Relation relation) {
    switch (relation.type()) {
      case BELONGS_TO ->
          refer(
              relation.owner(), relation.ownKey(), relation.target(), relation.targetKey(), false);
      case HAS_MANY, HAS_ONE ->
          refer(
              relation.target(),
              relation.targetKey(),
              relation.owner(),
              relation.ownKey(),
              relation.isOwned());
      case MANY_TO_MANY -> {
        Relation.Link link = relation.link().orElseThrow();
        refer(link.model(), link.from(), relation.owner(), relation.ownKey(), true);
        refer(link.model(), link.to(), relation.target(), relation.targetKey(), true);
      }
    }
    if (relation.type() == Relation.Type.HAS_ONE || relation.type() == Relation.Type.HAS_MANY) {
      (relation.isToMany() ? manyPerOwner : onePerOwner)
          .computeIfAbsent(relation.target().table(), table -> new LinkedHashSet<>())
          .add(names(relation.targetKey()));
    }
  }

  /** Both directions of a relation give one key, which cascades if either owns. */
  private void refer(
      Model<?> child,
      List<Property> columns,
      Model<?> parent,
      List<Property> key,
      boolean cascades) {
    if (!parent.spec().view()) {
      String name =
          SchemaNames.make(
              SchemaNames.FOREIGN_KEY,
              child.table(),
              names(columns),
              parent.table().name() + names(key));
      foreignKeys
          .computeIfAbsent(child.table(), table -> new TreeMap<>())
          .merge(
              name,
              new ForeignKeyInfo(name, names(columns), parent.table(), names(key), cascades),
              (one, other) -> one.cascades() ? one : other);
    }
  }
}
