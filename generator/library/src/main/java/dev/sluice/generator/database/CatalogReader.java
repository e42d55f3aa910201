package dev.sluice.generator.database;

import static java.util.Objects.requireNonNull;

import com.palantir.javapoet.ClassName;
import dev.sluice.catalog.Catalog;
import dev.sluice.catalog.ColumnInfo;
import dev.sluice.catalog.IndexInfo;
import dev.sluice.catalog.TableInfo;
import dev.sluice.generator.domain.Attribute;
import dev.sluice.generator.domain.Constraints;
import dev.sluice.generator.domain.Domain;
import dev.sluice.generator.domain.English;
import dev.sluice.generator.domain.Entity;
import dev.sluice.generator.domain.Findings;
import dev.sluice.generator.domain.Scope;
import dev.sluice.generator.domain.Words;
import dev.sluice.mapping.TableName;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/** Makes a class of each table and view. */
public final class CatalogReader {
  private final String packageName;
  private final Choices choices;
  private final Findings findings;
  private final Renames renames;
  private final Scope classes = Scope.ofClasses();
  private final ColumnTypes types;

  public CatalogReader(String packageName, Choices choices, boolean h2, Findings findings) {
    this.packageName = packageName;
    this.choices = choices;
    this.findings = findings;
    this.renames = new Renames(choices, findings);
    this.types = new ColumnTypes(packageName, choices, h2, classes, renames, findings);
  }

  public Domain read(Catalog catalog) {
    // The order is our own, as a database's depends on its collation.
    List<TableInfo> tables =
        catalog.tables().stream()
            .filter(choices::takes)
            .sorted(
                Comparator.comparing((TableInfo table) -> !table.visible())
                    .thenComparing(table -> table.name().toString()))
            .toList();
    if (tables.isEmpty()) {
      findings.fault(
          catalog.tables().isEmpty()
              ? "The database has no tables. Check that the URL or the migrations are the right ones."
              : "The patterns leave no table. Check what is included and excluded.");
    }
    checkPatterns(catalog);
    List<Optional<String>> chosen =
        tables.stream()
            .map(table -> renames.claim(Choices.names(table), classes, Scope::isClassName))
            .toList();
    List<String> names =
        IntStream.range(0, tables.size())
            .mapToObj(i -> chosen.get(i).orElseGet(() -> className(tables.get(i))))
            .toList();
    Map<TableName, MappedTable> mapped = new LinkedHashMap<>();
    for (int i = 0; i < tables.size(); i++) {
      MappedTable table = map(tables.get(i), names.get(i));
      if (table.entity().attributes.isEmpty()) {
        findings.note(table.info().name() + " has no class, as none of its columns is mapped.");
      } else {
        mapped.put(table.info().name(), table);
      }
    }
    new ForeignKeys(mapped, renames, findings).relate();
    renames.requireAllUsed();
    types.requireAllUsed();
    return new Domain(
        packageName,
        null,
        null,
        mapped.values().stream().map(MappedTable::entity).toList(),
        types.enumerations(),
        new Constraints(List.of(), List.of()),
        List.of());
  }

  /** A table to exclude, such as a temporary one, may well be absent at times. */
  private void checkPatterns(Catalog catalog) {
    List<String> tables = new ArrayList<>();
    List<String> columns = new ArrayList<>();
    for (TableInfo table : catalog.tables()) {
      tables.addAll(Choices.names(table));
      table.columns().forEach(column -> columns.addAll(Choices.names(table, column.name())));
    }
    Choices.unmatched(choices.includes, tables)
        .forEach(
            text ->
                findings.fault(
                    "The inclusion of '%s' matches no table. Correct the pattern, or remove it."
                        .formatted(text)));
    Choices.unmatched(choices.excludes, tables)
        .forEach(text -> findings.note("The exclusion of '%s' matches no table.".formatted(text)));
    Choices.unmatched(choices.excludedColumns, columns)
        .forEach(
            text ->
                findings.fault(
                    "The exclusion of '%s' matches no column. Write it as table.column, or remove it."
                        .formatted(text)));
  }

  private String className(TableInfo table) {
    String plain = Words.className(table.name().name());
    String name = choices.singular ? English.singular(plain) : plain;
    return table.visible()
        ? classes.claim(name, plain)
        : classes.claim(name, Words.className(String.valueOf(table.name().schema())) + name);
  }

  private MappedTable map(TableInfo info, String name) {
    Entity entity = new Entity(name, ClassName.get(packageName, name));
    entity.table = info.visible() ? new TableName(null, info.name().name()) : info.name();
    entity.view = info.view();
    entity.comment = info.comment();
    MappedTable table = new MappedTable(info, entity, Scope.ofProperties(), new HashMap<>());
    for (ColumnInfo column : info.columns()) {
      if (!Choices.matches(choices.excludedColumns, Choices.names(info, column.name()))) {
        types
            .attribute(table, column)
            .ifPresent(
                attribute -> {
                  entity.attributes.add(attribute);
                  table.byColumn().put(column.name(), attribute);
                });
      }
    }
    addKeys(table);
    nameAttributes(table);
    info.columns().stream()
        .filter(column -> table.byColumn().containsKey(column.name()))
        .forEach(column -> leaveToDatabase(table, column));
    if (entity.slots() > Entity.MOST_SLOTS) {
      findings.fault(
          "%s has more columns than a record can hold, which is %d, with a long or a double counted twice. Exclude the table, or some of its columns."
              .formatted(info.name(), Entity.MOST_SLOTS));
    }
    return table;
  }

  private void addKeys(MappedTable table) {
    Entity entity = table.entity();
    TableInfo info = table.info();
    List<Attribute> key = table.attributes(info.primaryKey()).orElse(List.of());
    if (key.stream().allMatch(part -> part.form.canBeKey() && part.computed == null)) {
      entity.key.addAll(key);
    } else {
      entity.indexes.add(new Entity.Indexed(key, true));
    }
    if (entity.key.size() != info.primaryKey().size()) {
      findings.note(
          entity.name
              + " has no key, as a column of its primary key is left out, computed, an array or JSON.");
    }
    List<IndexInfo> indexes =
        info.indexes().stream()
            .sorted(Comparator.comparing(index -> index.columns().toString() + index.unique()))
            .toList();
    for (IndexInfo index : indexes) {
      // A relation brings the index of its foreign key.
      boolean implied =
          !index.unique()
              && info.foreignKeys().stream()
                  .anyMatch(foreign -> foreign.columns().equals(index.columns()));
      table
          .attributes(index.columns())
          .filter(parts -> !implied && !table.isUnique(parts))
          .map(parts -> new Entity.Indexed(parts, index.unique()))
          .filter(indexed -> !entity.indexes.contains(indexed))
          .ifPresent(entity.indexes::add);
    }
  }

  /** Chosen names go first, and then those that convention leads back to their columns. */
  private void nameAttributes(MappedTable table) {
    Entity entity = table.entity();
    if (entity.key.isEmpty()
        && !(entity.view
            && entity.attributes.stream()
                .allMatch(each -> !each.name.equals("id") || each.form.canBeKey()))) {
      // Convention would take it for a key.
      table.names().add("id");
    }
    List<Attribute> unnamed = new ArrayList<>();
    for (Attribute attribute : entity.attributes) {
      renames
          .claim(Choices.names(table.info(), attribute.column), table.names(), Scope::isIdentifier)
          .ifPresentOrElse(name -> attribute.name = name, () -> unnamed.add(attribute));
    }
    unnamed.sort(Comparator.comparing(each -> !Words.snake(each.name).equals(each.column)));
    unnamed.forEach(each -> each.name = table.names().claim(each.name, each.name + "Value"));
  }

  private static void leaveToDatabase(MappedTable table, ColumnInfo column) {
    Attribute attribute = requireNonNull(table.byColumn().get(column.name()));
    boolean supplied = column.generated() || column.defaultSql() != null;
    boolean inKey = table.entity().key.contains(attribute);
    if (inKey && attribute.form.canBeGenerated()) {
      attribute.identity = column.generated();
      attribute.filled = supplied;
    } else if (!inKey && column.generated() && column.defaultSql() == null) {
      // An identity may refuse to be written, and the catalog does not tell.
      attribute.computed = "";
    } else if (supplied && column.required() && attribute.computed == null) {
      // In a nullable column, null has a meaning of its own.
      attribute.defaultWhenNull = true;
    }
    attribute.filled |= attribute.defaultWhenNull || attribute.computed != null;
  }
}
