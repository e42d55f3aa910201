package dev.sluice.documents.tables;

import dev.sluice.Database;
import dev.sluice.catalog.Catalog;
import dev.sluice.catalog.TableInfo;
import dev.sluice.connection.TransactionOptions;
import dev.sluice.seal.Seal;
import io.r2dbc.spi.IsolationLevel;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import reactor.core.publisher.Flux;

/**
 * Copies tables from one database to another, which may be of another kind. Immutable: each option
 * returns a copy.
 */
public final class TableCopy {
  private static final TransactionOptions SNAPSHOT =
      TransactionOptions.defaults().isolation(IsolationLevel.REPEATABLE_READ).readOnly();

  private final Database source;
  private final Database target;
  private final List<String> tables;
  private final ColumnForms forms;

  private TableCopy(Database source, Database target, List<String> tables, ColumnForms forms) {
    this.source = source;
    this.target = target;
    this.tables = tables;
    this.forms = forms;
  }

  /** Copies every table of the source, in all of its schemas, but no view. */
  public static TableCopy between(Database source, Database target) {
    return new TableCopy(source, target, List.of(), new ColumnForms(Set.of()));
  }

  /** Copies only these tables, each found as by {@link StoredTable#find}; with none, all. */
  public TableCopy only(Collection<String> names) {
    return new TableCopy(source, target, List.copyOf(names), forms);
  }

  /** Moves the columns of these names as text, and makes them text in a table that is made. */
  public TableCopy asText(Collection<String> columns) {
    return new TableCopy(source, target, tables, new ColumnForms(Set.copyOf(columns)));
  }

  /**
   * Makes the missing tables, fills all, and emits each table once its rows are counted. It
   * completes when the foreign keys, indexes and sequences are in place too. It commits as it goes:
   * after an error or a cancellation, running it again does the rest.
   */
  public Flux<CopiedTable> run() {
    return Seal.result(
        source
            .schema()
            .inspect()
            .map(this::chosen)
            .filter(chosen -> !chosen.isEmpty())
            .flatMapMany(
                chosen ->
                    source.streamInTransaction(
                        SNAPSHOT, CopyRun.start(source, target, chosen, forms)))
            .onErrorMap(ColumnForms::withRemedy));
  }

  private List<TableInfo> chosen(Catalog catalog) {
    List<TableInfo> chosen =
        tables.isEmpty()
            ? catalog.tables().stream()
                .filter(table -> !table.view() && !table.name().name().equals(CopyJournal.TABLE))
                .toList()
            : tables.stream().map(name -> StoredTable.required(catalog, name)).distinct().toList();
    forms.requireAmong(chosen.stream().flatMap(table -> table.columns().stream()).toList());
    return chosen;
  }
}
