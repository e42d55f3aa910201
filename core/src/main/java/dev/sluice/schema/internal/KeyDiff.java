package dev.sluice.schema.internal;

import static java.util.Objects.requireNonNull;

import dev.sluice.catalog.ForeignKeyInfo;
import dev.sluice.catalog.IndexInfo;
import dev.sluice.catalog.TableInfo;
import dev.sluice.dialect.Ddl;
import dev.sluice.mapping.TableName;
import dev.sluice.schema.internal.MigrationSteps.Phase;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * Finds the steps that give one table its wanted indexes and foreign keys, matching them by
 * content.
 */
record KeyDiff(
    Ddl ddl,
    SchemaNames names,
    MigrationSteps steps,
    LiveSchema schema,
    List<TablePair> all,
    TablePair pair) {

  void find() {
    List<ForeignKeyInfo> wantedKeys =
        pair.wanted.foreignKeys().stream()
            .filter(
                key ->
                    planned(key.target()).isPresent()
                        || names.table(schema.catalog, key.target()).isPresent())
            .toList();
    List<ForeignKeyInfo> missingKeys = new ArrayList<>(wantedKeys);
    List<IndexInfo> indexes = new ArrayList<>();
    List<IndexInfo> partial = new ArrayList<>();
    TableInfo live = pair.live;
    if (live != null) {
      List<List<String>> references = new ArrayList<>();
      for (ForeignKeyInfo key : live.foreignKeys()) {
        if (keeps(key, missingKeys)) {
          references.add(key.columns());
        }
      }
      live.indexes().forEach(index -> keepOrDrop(index, references).ifPresent(indexes::add));
      schema
          .partialKeys(live)
          .forEach(
              columns ->
                  pair.renamed(columns)
                      .ifPresent(key -> partial.add(new IndexInfo("", key, true, false))));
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
        .filter(
            wanted -> !wanted.unique() || partial.stream().noneMatch(has -> serves(has, wanted)))
        .forEach(index -> add(index, indexes));
    addKeys(missingKeys, indexes);
  }

  /** Whether a live key stays. One that does, and is wanted, is taken from {@code missing}. */
  private boolean keeps(ForeignKeyInfo key, List<ForeignKeyInfo> missing) {
    boolean madeHere = SchemaNames.isOwn(SchemaNames.FOREIGN_KEY, key.name());
    boolean follows = pair.own && madeHere && pairedWith(key.target()).isPresent();
    Optional<ForeignKeyInfo> wanted =
        missing.stream()
            .filter(each -> matches(key, each) && (!follows || key.cascades() == each.cascades()))
            .findFirst();
    // A database may go on enforcing a unique index for as long as a foreign key rests on it.
    boolean losesIndex =
        madeHere
            && wanted.isPresent()
            && requireNonNull(pair.live).indexes().stream()
                .anyMatch(
                    index ->
                        index.unique()
                            && names.startsWith(index.columns(), key.columns())
                            && isUnwanted(index));
    if (pair.renamed(key.columns()).isEmpty() || (follows && wanted.isEmpty()) || losesIndex) {
      steps.safe(
          Phase.DROP_FOREIGN_KEY,
          "drop foreign key " + key.name(),
          ddl.dropConstraint(pair.wanted.name(), key.name()));
      if (losesIndex) {
        missing.remove(wanted.get());
        remake(wanted.get(), key.cascades());
      }
      return false;
    }
    wanted.filter(each -> each.cascades() && !key.cascades()).ifPresent(this::leaveUncascaded);
    wanted.ifPresent(missing::remove);
    return true;
  }

  private void remake(ForeignKeyInfo key, boolean cascades) {
    if (!ddl.indexesForeignKeys()) {
      add(referenceIndex(key), new ArrayList<>());
    }
    addKey(key, cascades);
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
    for (ForeignKeyInfo key : keys) {
      if (!ddl.indexesForeignKeys()
          && indexes.stream()
              .noneMatch(index -> names.startsWith(index.columns(), key.columns()))) {
        add(referenceIndex(key), indexes);
      }
      if (key.cascades() && !pair.own) {
        leaveUncascaded(key);
      }
      addKey(key, key.cascades() && pair.own);
    }
  }

  private void addKey(ForeignKeyInfo key, boolean cascades) {
    TableName table = pair.wanted.name();
    steps.safe(
        Phase.ADD_FOREIGN_KEY,
        "add a foreign key from " + table + key.columns() + " to " + key.target(),
        ddl.addForeignKey(
            table,
            new ForeignKeyInfo(
                key.name(), key.columns(), key.target(), key.targetColumns(), cascades)));
  }

  private IndexInfo referenceIndex(ForeignKeyInfo key) {
    return new IndexInfo(
        SchemaNames.make(SchemaNames.REFERENCE, pair.wanted.name(), key.columns(), false),
        key.columns(),
        false,
        false);
  }

  private void leaveUncascaded(ForeignKeyInfo key) {
    steps.leftAlone.add(
        "the foreign key of "
            + pair.wanted.name()
            + key.columns()
            + ", whose deletes do not cascade");
  }

  /** The index under its future column names, if it stays. */
  private Optional<IndexInfo> keepOrDrop(IndexInfo index, List<List<String>> references) {
    boolean servesReference =
        !index.unique()
            && references.stream().anyMatch(columns -> names.startsWith(index.columns(), columns));
    Optional<IndexInfo> kept =
        future(index).filter(future -> servesReference || !isUnwanted(index));
    if (kept.filter(this::forbidsMany).isPresent()) {
      steps.leftAlone.add("the unique index " + index.name() + ", which allows only one child");
    } else if (kept.isEmpty()) {
      steps.safe(
          Phase.DROP_INDEX, "drop index " + index.name(), ddl.dropIndex(pair.wanted.name(), index));
    }
    return kept;
  }

  /** Whether Sluice made an index, and the mapping now does without it. */
  private boolean isUnwanted(IndexInfo index) {
    return future(index)
        .filter(
            future ->
                (pair.own && SchemaNames.isOwn(SchemaNames.INDEX, index.name()))
                    || (SchemaNames.isOwn(SchemaNames.REFERENCE, index.name())
                        && forbidsMany(future)))
        .filter(
            future ->
                pair.wanted.indexes().stream()
                    .noneMatch(
                        wanted -> wanted.unique() == future.unique() && serves(future, wanted)))
        .isPresent();
  }

  private boolean forbidsMany(IndexInfo future) {
    return future.unique()
        && pair.repeating.stream().anyMatch(key -> names.sameInAnyOrder(key, future.columns()));
  }

  private Optional<IndexInfo> future(IndexInfo index) {
    return pair.renamed(index.columns())
        .map(columns -> new IndexInfo(index.name(), columns, index.unique(), index.constraint()));
  }

  private void add(IndexInfo index, List<IndexInfo> indexes) {
    TableName table = pair.wanted.name();
    // An index keeps its name when its columns are renamed, so a new one's may be taken.
    boolean taken =
        schema.catalog.tables().stream()
            .flatMap(each -> each.indexes().stream())
            .anyMatch(other -> other.name().equals(index.name()));
    IndexInfo named =
        taken
            ? new IndexInfo(
                SchemaNames.make(SchemaNames.INDEX, table, index.columns(), indexes),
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
    Optional<TablePair> target = planned(wanted.target());
    Optional<TableName> liveTarget =
        (target.isPresent()
                ? target.map(other -> other.live)
                : names.table(schema.catalog, wanted.target()))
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

  private Optional<TablePair> planned(TableName wanted) {
    return all.stream().filter(other -> other.wanted.name().equals(wanted)).findFirst();
  }

  private Optional<TablePair> pairedWith(TableName live) {
    return all.stream()
        .filter(other -> other.live != null && other.live.name().equals(live))
        .findFirst();
  }
}
