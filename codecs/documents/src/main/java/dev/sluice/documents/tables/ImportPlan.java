package dev.sluice.documents.tables;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import dev.sluice.Store;
import dev.sluice.catalog.ColumnInfo;
import dev.sluice.documents.BadRecord;
import dev.sluice.documents.DocumentException;
import dev.sluice.documents.JsonLines;
import dev.sluice.documents.RecordFormat;
import dev.sluice.error.ConstraintException;
import dev.sluice.error.InvalidInputException;
import dev.sluice.error.SluiceException;
import dev.sluice.mapping.ColumnSpec;
import dev.sluice.mapping.TableName;
import dev.sluice.seal.Seal;
import dev.sluice.write.LoadOptions;
import dev.sluice.write.Rejected;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;

/** A document whose fields have been matched with a table's columns, ready to check or to load. */
public final class ImportPlan {
  private final StoredTable table;
  private final boolean exists;
  private final DocumentColumns document;

  /** The first fault that was met while the types of a new table were chosen. */
  private final @Nullable DocumentException fault;

  private final ImportSource source;
  private final ImportOptions options;
  private final List<ColumnSpec> written;

  ImportPlan(
      StoredTable table,
      boolean exists,
      DocumentColumns document,
      @Nullable DocumentException fault,
      ImportSource source,
      ImportOptions options) {
    this.table = table;
    this.exists = exists;
    this.document = document;
    this.fault = fault;
    this.source = source;
    this.options = options;
    this.written = columns().stream().map(options.forms()::written).toList();
    if (options.upsert() && !written.isEmpty() && !table.isKeyedBy(written)) {
      throw new InvalidInputException(
          "An upsert needs a table with a primary key, and all of that key in the file.");
    }
  }

  /** The table's name. */
  public TableName table() {
    return table.info().name();
  }

  /** Whether {@link #load} makes the table first. */
  public boolean createsTable() {
    return !exists;
  }

  /** The columns that are written: those that the document names, except computed ones. */
  public List<ColumnInfo> columns() {
    return document.named().stream().filter(column -> column.expression() == null).toList();
  }

  /** The columns that the records lack. They keep their defaults, or in an upsert their values. */
  public List<String> absentColumns() {
    return table.info().columns().stream()
        .filter(column -> !written.isEmpty() && column.expression() == null)
        .filter(column -> !document.named().contains(column))
        .map(ColumnInfo::name)
        .toList();
  }

  /** The document's fields that mean no column, and are not stored. */
  public List<String> unknownFields() {
    return document.unknown();
  }

  /** How many rows above a CSV header are not stored, not counting empty ones. */
  public int titleRows() {
    return document.titleRows();
  }

  /**
   * Reads every record and writes nothing, and keeps the first {@code faults}. It finds values that
   * do not suit their columns' types or lengths, but not those that a constraint refuses.
   */
  public Mono<ImportCheck> check(int faults) {
    return Seal.result(
        Mono.defer(
            () -> {
              FaultTally tally = new FaultTally(written, needed(), faults);
              return rows(document.format().onBadRecord(tally::unreadable), false)
                  .doOnNext(tally::readable)
                  .onErrorResume(
                      DocumentException.class,
                      end -> Mono.fromRunnable(() -> tally.unreadable(new BadRecord("", end))))
                  .then(Mono.fromSupplier(tally::result));
            }));
  }

  /**
   * Stores the records, then moves the table's sequences past the keys that the document gave.
   * Without a checkpoint or a handler, an error or a cancellation stores no row.
   */
  public Mono<ImportResult> load() {
    return load(done -> {});
  }

  /**
   * As {@link #load()}. If a checkpoint makes it pass over some records, {@code resumed} is given
   * their number with the first commit, or at the end if none are left. It must not block.
   */
  public Mono<ImportResult> load(LongConsumer resumed) {
    return Seal.result(
        written.isEmpty()
            ? Mono.just(new ImportResult(0, null))
            : create()
                .then(
                    Mono.defer(
                        () ->
                            options.checkpoint() == null && options.rejects() == null
                                ? storeAtOnce()
                                : storeAsItGoes(resumed)))
                .flatMap(this::advanceSequences));
  }

  /** A load that is known to fail leaves no empty table behind. */
  private Mono<Void> create() {
    if (fault != null && options.rejects() == null) {
      return Mono.error(
          new DocumentException(
              fault.line(),
              fault.column(),
              fault.field().orElse(null),
              fault.expected().replaceFirst("\\.$", "") + ". The table was not made",
              fault));
    }
    return exists ? Mono.empty() : table.db().schema().createTables(List.of(table.info()));
  }

  /**
   * The required columns that the database does not fill. An upsert may find a row that has them.
   */
  private List<String> needed() {
    return table.info().columns().stream()
        .filter(column -> column.required() && column.expression() == null && !column.generated())
        .filter(column -> column.defaultSql() == null)
        .filter(column -> !options.upsert() || document.named().contains(column))
        .map(ColumnInfo::name)
        .toList();
  }

  /** A row may refer to a later one. That is rare, so only a refusal leads to the slower way. */
  private Mono<Long> storeAtOnce() {
    PostponedReferences toItself =
        new PostponedReferences(
            table,
            written,
            table.info().foreignKeys().stream()
                .filter(key -> key.target().equals(table()))
                .toList());
    Flux<Object[]> rows = rows(document.format(), !toItself.isEmpty());
    return storeAll(rows)
        .onErrorResume(
            error -> !toItself.isEmpty() && error.getClass() == ConstraintException.class,
            error ->
                table
                    .db()
                    .inTransaction(
                        storeAll(toItself.leaveOut(rows))
                            .delayUntil(
                                stored -> toItself.fillIn(rows).onErrorMap(again -> error))));
  }

  private Mono<Long> storeAll(Flux<Object[]> rows) {
    Store<Object[], Void> store = table.store(written);
    return options.upsert() ? store.upsertAll(rows) : store.insertAll(rows);
  }

  private Mono<Long> storeAsItGoes(LongConsumer resumed) {
    LoadOptions<Object[]> load = options.upsert() ? LoadOptions.upsert() : LoadOptions.insert();
    load = options.checkpoint() == null ? load : load.checkpoint(options.checkpoint());
    RecordFormat<Object[]> format = document.format();
    Consumer<RefusedRecord> handler = options.rejects();
    if (handler != null) {
      JsonLines<Object[]> json =
          JsonLines.of(Object[].class, ColumnForms.mappings(table(), written, List.of()));
      load = load.rejectUpTo(Long.MAX_VALUE, row -> refused(row, json).doOnNext(handler));
      format =
          format.onBadRecord(
              bad ->
                  handler.accept(
                      new RefusedRecord(bad.reason().line(), null, bad.reason(), bad.text())));
    }
    return table
        .store(written)
        .load(rows(format, false), load)
        .index(
            (commit, progress) -> {
              long before = progress.done() - progress.committed() - progress.rejected();
              if (commit == 0 && before > 0) {
                resumed.accept(before);
              }
              return progress.committed();
            })
        .last(0L);
  }

  private static Mono<RefusedRecord> refused(Rejected<Object[]> row, JsonLines<Object[]> json) {
    return json.write(Mono.just(row.object()))
        .map(UTF_8::decode)
        .collect(joining())
        .map(text -> new RefusedRecord(null, row.position() + 1, row.reason(), text.strip()))
        .publishOn(Schedulers.boundedElastic());
  }

  private Flux<Object[]> rows(RecordFormat<Object[]> format, boolean repeated) {
    Flux<Object[]> rows = format.read(source.read(repeated));
    if (written.size() < document.named().size()) {
      rows =
          rows.map(
              ColumnForms.selecting(
                  written, document.named().stream().map(options.forms()::of).toList()));
    }
    return columns().stream().anyMatch(ColumnForms::mayHoldMonths)
        ? rows.doOnNext(IntervalTexts.respelling(columns()))
        : rows;
  }

  /** The rows are stored by now, so a user who may not move a sequence is only told. */
  private Mono<ImportResult> advanceSequences(long stored) {
    Mono<Void> advance =
        columns().stream().anyMatch(StoredTable::hasSequence) && !table.info().view()
            ? table.db().schema().advanceSequences(List.of(table()))
            : Mono.empty();
    return advance
        .thenReturn(new ImportResult(stored, null))
        .onErrorResume(SluiceException.class, error -> Mono.just(new ImportResult(stored, error)));
  }
}
