package dev.sluice.documents.tables;

import dev.sluice.Database;
import dev.sluice.catalog.TableInfo;
import dev.sluice.documents.RecordFormat;
import dev.sluice.documents.xml.Xml;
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
    options.forms().requireAmong(info.columns());
    StoredTable stored = new StoredTable(db, info);
    return ImportDocument.open(
            new RowDocument(format, info.name()),
            source,
            document -> DocumentColumns.find(document, stored, options.forms()))
        .map(found -> new ImportPlan(stored, true, found, null, source, options));
  }

  private Mono<ImportPlan> planNew(ImportSource source, RowFormat format) {
    int dot = table.indexOf('.');
    TableName name =
        new TableName(dot < 0 ? null : table.substring(0, dot), table.substring(dot + 1));
    return ImportDocument.open(
        new RowDocument(format, name),
        source,
        document ->
            new TypeInference(db, document, options.forms())
                .find()
                .zipWhen(found -> NameFolding.of(db, ColumnForms.names(found.fields())))
                .flatMap(
                    both -> {
                      TableInfo info =
                          NewTables.forFields(name, both.getT1().fields(), both.getT2());
                      return planMaking(info, document, both.getT1(), source);
                    }));
  }

  private Mono<ImportPlan> planMaking(
      TableInfo info, ImportDocument document, TypeInference.Found found, ImportSource source) {
    options.forms().requireAmong(info.columns());
    RecordFormat<Object[]> format = found.format();
    // Only XML has parts that no column can hold, such as the attributes of a value.
    Mono<List<String>> unknown =
        format instanceof Xml ? format.unknownFieldsIn(document.bytes()) : Mono.just(List.of());
    return unknown
        .flatMap(fields -> DocumentColumns.of(document, format, info.columns(), fields))
        .map(
            all ->
                new ImportPlan(
                    new StoredTable(db, info), false, all, found.fault(), source, options));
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
