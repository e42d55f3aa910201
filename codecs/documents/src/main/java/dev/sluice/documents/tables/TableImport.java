package dev.sluice.documents.tables;

import dev.sluice.Database;
import dev.sluice.catalog.TableInfo;
import dev.sluice.mapping.TableName;
import dev.sluice.seal.Seal;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;

/**
 * Loads a document into a table that has no mapped class. Only the columns that the document names
 * are written. Immutable: each option returns a copy.
 */
public final class TableImport {
  private final Database db;
  private final String table;
  private final ImportOptions options;

  private TableImport(Database db, String table, ImportOptions options) {
    this.db = db;
    this.table = table;
    this.options = options;
  }

  /** Inserts, in one transaction, into a table that is found as by {@link StoredTable#find}. */
  public static TableImport into(Database db, String table) {
    return new TableImport(
        db, table, new ImportOptions(false, false, null, null, new ColumnForms(Set.of())));
  }

  /** Makes the table unless it exists, with types that fit every value of the document. */
  public TableImport create() {
    return with(true, options.upsert(), options.checkpoint(), options.rejects(), options.forms());
  }

  /** Updates the rows whose primary key is already there. */
  public TableImport upsert() {
    return with(options.create(), true, options.checkpoint(), options.rejects(), options.forms());
  }

  /** Commits as it goes, and goes on from where the load of this name has got to. */
  public TableImport checkpoint(String name) {
    return with(options.create(), options.upsert(), name, options.rejects(), options.forms());
  }

  /**
   * Commits as it goes, and gives each record that cannot be read or stored to a handler. The
   * handler may block, may be called from two threads at once, and stops the load if it throws.
   */
  public TableImport onRefused(Consumer<RefusedRecord> handler) {
    return with(options.create(), options.upsert(), options.checkpoint(), handler, options.forms());
  }

  /**
   * Hands these columns' values to the database as text, or with {@link #create} makes them text.
   */
  public TableImport asText(Collection<String> columns) {
    ColumnForms forms = new ColumnForms(Set.copyOf(columns));
    return with(options.create(), options.upsert(), options.checkpoint(), options.rejects(), forms);
  }

  /** Matches the document's fields with the table's columns. It writes nothing. */
  public Mono<ImportPlan> plan(ImportSource source, RowFormat format) {
    return Seal.result(
        db.schema()
            .inspect()
            .flatMap(
                catalog ->
                    options.create() && StoredTable.lookUp(catalog, table).isEmpty()
                        ? planNew(source, format)
                        : planExisting(StoredTable.required(catalog, table), source, format)));
  }

  /** Makes the {@link #plan} and runs {@link ImportPlan#load}. */
  public Mono<ImportResult> load(ImportSource source, RowFormat format) {
    return Seal.result(plan(source, format).flatMap(ImportPlan::load));
  }

  private Mono<ImportPlan> planExisting(TableInfo info, ImportSource source, RowFormat format) {
    RowDocument document = new RowDocument(format, info.name());
    options.forms().requireAmong(info.columns());
    return DocumentColumns.find(document, info, options.forms(), source)
        .map(found -> new ImportPlan(new StoredTable(db, info), true, found, source, options));
  }

  private Mono<ImportPlan> planNew(ImportSource source, RowFormat format) {
    int dot = table.indexOf('.');
    TableName name =
        new TableName(dot < 0 ? null : table.substring(0, dot), table.substring(dot + 1));
    RowDocument document = new RowDocument(format, name);
    return new TypeInference(document, source, options.forms())
        .fields()
        .map(
            fields -> {
              TableInfo info = NewTables.forFields(name, fields);
              options.forms().requireAmong(info.columns());
              DocumentColumns all =
                  new DocumentColumns(document.of(fields, List.of()), info.columns(), List.of());
              return new ImportPlan(new StoredTable(db, info), false, all, source, options);
            });
  }

  private TableImport with(
      boolean create,
      boolean upsert,
      @Nullable String checkpoint,
      @Nullable Consumer<RefusedRecord> rejects,
      ColumnForms forms) {
    return new TableImport(
        db, table, new ImportOptions(create, upsert, checkpoint, rejects, forms));
  }
}
