package dev.sluice.schema.internal;

import static java.util.Objects.requireNonNull;

import dev.sluice.catalog.Catalog;
import dev.sluice.catalog.ForeignKeyInfo;
import dev.sluice.catalog.IndexInfo;
import dev.sluice.catalog.TableInfo;
import dev.sluice.dialect.Ddl;
import dev.sluice.mapping.TableName;
import dev.sluice.schema.internal.Steps.Phase;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * Finds the steps that give one table its wanted indexes and foreign keys, matching them by
 * content.
 */
record KeyDiff(
    Ddl ddl, Names names, Steps steps, Catalog catalog, List<Pairing> all, Pairing pair) {

  void find() {
    TableName table = pair.wanted.name();
    List<ForeignKeyInfo> wantedKeys =
        pair.wanted.foreignKeys().stream()
            .filter(
                key ->
                    planned(key.target()).isPresent()
                        || names.table(catalog, key.target()).isPresent())
            .toList();
    List<ForeignKeyInfo> missingKeys = new ArrayList<>(wantedKeys);
    List<IndexInfo> indexes = new ArrayList<>();
    TableInfo live = pair.live;
    if (live != null) {
      List<List<String>> references = new ArrayList<>();
      for (ForeignKeyInfo key : live.foreignKeys()) {
        boolean ours =
            Names.isOwn(Names.FOREIGN_KEY, key.name()) && pairedWith(key.target()).isPresent();
        boolean wanted =
            missingKeys.removeIf(
                each -> matches(key, each) && (!ours || key.cascades() == each.cascades()));
        if (pair.renamed(key.columns()).isEmpty() || (ours && !wanted)) {
          steps.safe(
              Phase.DROP_FOREIGN_KEY,
              "drop foreign key " + key.name(),
              ddl.dropConstraint(table, key.name()));
        } else {
          references.add(key.columns());
        }
      }
      live.indexes().forEach(index -> keepOrDrop(index, references).ifPresent(indexes::add));
    }
    indexes.add(
        new IndexInfo(
            "",
            live == null
                ? pair.wanted.primaryKey()
                : pair.renamed(live.primaryKey()).orElse(List.of()),
            true,
            true));
    pair.wanted.indexes().stream()
        .filter(wanted -> indexes.stream().noneMatch(has -> serves(has, wanted)))
        .forEach(index -> add(index, indexes));
    addKeys(missingKeys, indexes);
  }

  /** For a table that otherwise stays as it is. */
  void referToNewTables() {
    addKeys(
        pair.wanted.foreignKeys().stream()
            .filter(key -> planned(key.target()).filter(target -> target.live == null).isPresent())
            .toList(),
        new ArrayList<>(requireNonNull(pair.live).indexes()));
  }

  private void addKeys(List<ForeignKeyInfo> keys, List<IndexInfo> indexes) {
    TableName table = pair.wanted.name();
    for (ForeignKeyInfo key : keys) {
      if (!ddl.indexesForeignKeys()
          && indexes.stream()
              .noneMatch(index -> names.startsWith(index.columns(), key.columns()))) {
        add(
            new IndexInfo(
                Names.make(Names.REFERENCE, table, key.columns(), false),
                key.columns(),
                false,
                false),
            indexes);
      }
      steps.safe(
          Phase.ADD_FOREIGN_KEY,
          "add a foreign key from " + table + key.columns() + " to " + key.target(),
          ddl.addForeignKey(table, key));
    }
  }

  /** The index under its future column names, if it stays. */
  private Optional<IndexInfo> keepOrDrop(IndexInfo index, List<List<String>> references) {
    boolean servesReference =
        !index.unique()
            && references.stream().anyMatch(columns -> names.startsWith(index.columns(), columns));
    Optional<IndexInfo> kept =
        pair.renamed(index.columns())
            .map(
                columns -> new IndexInfo(index.name(), columns, index.unique(), index.constraint()))
            .filter(
                future ->
                    !Names.isOwn(Names.INDEX, index.name())
                        || servesReference
                        || pair.wanted.indexes().stream()
                            .anyMatch(
                                wanted ->
                                    wanted.unique() == future.unique() && serves(future, wanted)));
    if (kept.isEmpty()) {
      steps.safe(
          Phase.DROP_INDEX, "drop index " + index.name(), ddl.dropIndex(pair.wanted.name(), index));
    }
    return kept;
  }

  private void add(IndexInfo index, List<IndexInfo> indexes) {
    TableName table = pair.wanted.name();
    // An index keeps its name when its columns are renamed, so a new one's may be taken.
    boolean taken =
        catalog.tables().stream()
            .flatMap(each -> each.indexes().stream())
            .anyMatch(other -> other.name().equals(index.name()));
    IndexInfo named =
        taken
            ? new IndexInfo(
                Names.make(Names.INDEX, table, index.columns(), indexes),
                index.columns(),
                index.unique(),
                index.constraint())
            : index;
    steps.safe(
        Phase.ADD_INDEX,
        "add " + (index.unique() ? "a unique" : "an") + " index on " + table + index.columns(),
        ddl.addIndex(table, named));
    indexes.add(named);
  }

  private boolean serves(IndexInfo has, IndexInfo wanted) {
    return wanted.unique()
        ? has.unique() && names.sameInAnyOrder(has.columns(), wanted.columns())
        : names.same(has.columns(), wanted.columns());
  }

  private boolean matches(ForeignKeyInfo live, ForeignKeyInfo wanted) {
    Optional<Pairing> target = planned(wanted.target());
    Optional<TableName> liveTarget =
        (target.isPresent()
                ? target.map(other -> other.live)
                : names.table(catalog, wanted.target()))
            .map(TableInfo::name);
    Optional<List<String>> targetColumns =
        target.isPresent()
            ? target.get().renamed(live.targetColumns())
            : Optional.of(live.targetColumns());
    return liveTarget.equals(Optional.of(live.target()))
        && pair.renamed(live.columns())
            .filter(columns -> names.same(columns, wanted.columns()))
            .isPresent()
        && targetColumns.filter(columns -> names.same(columns, wanted.targetColumns())).isPresent();
  }

  private Optional<Pairing> planned(TableName wanted) {
    return all.stream().filter(other -> other.wanted.name().equals(wanted)).findFirst();
  }

  private Optional<Pairing> pairedWith(TableName live) {
    return all.stream()
        .filter(other -> other.live != null && other.live.name().equals(live))
        .findFirst();
  }
}
