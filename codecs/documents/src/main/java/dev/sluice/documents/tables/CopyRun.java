package dev.sluice.documents.tables;

import dev.sluice.Database;
import dev.sluice.catalog.Catalog;
import dev.sluice.catalog.ForeignKeyInfo;
import dev.sluice.catalog.TableInfo;
import dev.sluice.error.InvalidInputException;
import dev.sluice.mapping.TableName;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/**
 * One run of a {@link TableCopy}. A table that it makes gets its foreign keys after its rows, so
 * only the tables that were there already need an order.
 */
final class CopyRun {
  private final Database source;
  private final Database target;
  private final List<TableInfo> tables;
  private final ColumnForms forms;
  private final CopyJournal journal;

  /** The tables that this run makes or an unfinished one has made, by the source's table. */
  private final Map<TableInfo, TableDesign> made = new LinkedHashMap<>();

  private CopyRun(
      Database source,
      Database target,
      List<TableInfo> tables,
      ColumnForms forms,
      CopyJournal journal) {
    this.source = source;
    this.target = target;
    this.tables = tables;
    this.forms = forms;
    this.journal = journal;
  }

  static Flux<CopiedTable> start(
      Database source, Database target, List<TableInfo> tables, ColumnForms forms) {
    return target
        .schema()
        .inspect()
        .flatMapMany(
            before ->
                CopyJournal.read(target, before)
                    .flatMapMany(
                        journal ->
                            new CopyRun(source, target, tables, forms, journal).run(before)));
  }

  /** Whatever can be refused beforehand is refused before anything is written. */
  private Flux<CopiedTable> run(Catalog before) {
    List<TableTransfer> existing = new ArrayList<>();
    for (TableInfo table : tables) {
      if (StoredTable.lookUp(before, nameInTarget(table)).isEmpty()
          || journal.entries().contains(CopyJournal.making(table))) {
        made.put(table, new TableDesign(table, forms));
      } else {
        existing.add(transfer(table, before));
      }
    }
    CopyOrder order = new CopyOrder(existing.stream().map(each -> each.target().info()).toList());
    existing.sort(
        Comparator.comparing(each -> order.tables().indexOf(each.target().info().name())));
    return Flux.fromIterable(existing)
        .concatMap(this::requireEmpty)
        .thenMany(Flux.fromIterable(made.entrySet()))
        .concatMap(each -> journal.note(CopyJournal.making(each.getKey()), each.getValue().bare()))
        .then(target.schema().createTables(made.values().stream().map(TableDesign::bare).toList()))
        .then(target.schema().inspect())
        .flatMapMany(
            after ->
                fill(
                    Stream.concat(
                            existing.stream(),
                            made.keySet().stream().map(table -> transfer(table, after)))
                        .toList(),
                    order));
  }

  private Mono<Void> requireEmpty(TableTransfer transfer) {
    return transfer
        .target()
        .count()
        .filter(rows -> rows > 0)
        .filter(rows -> !journal.entries().contains(CopyJournal.filling(transfer.source().info())))
        .flatMap(
            rows ->
                Mono.error(
                    new InvalidInputException(
                        "In the target, %s already has rows. Empty it, or name only the other tables."
                            .formatted(transfer.target().info().name()))));
  }

  private Flux<CopiedTable> fill(List<TableTransfer> transfers, CopyOrder order) {
    Map<TableName, TableName> names = new LinkedHashMap<>();
    transfers.forEach(each -> names.put(each.source().info().name(), each.target().info().name()));
    Function<TableTransfer, List<ForeignKeyInfo>> postponed =
        each -> order.postponed(each.target().info().name());
    List<String> entries =
        tables.stream()
            .flatMap(table -> Stream.of(CopyJournal.making(table), CopyJournal.filling(table)))
            .toList();
    List<TableName> filled =
        transfers.stream()
            .map(each -> each.target().info())
            .filter(table -> !table.view())
            .map(TableInfo::name)
            .toList();
    Mono<Void> finish =
        Flux.fromIterable(transfers)
            .concatMap(each -> each.fillIn(postponed.apply(each)))
            .then(
                target
                    .schema()
                    .createTables(made.values().stream().map(each -> each.whole(names)).toList()))
            .then(target.schema().advanceSequences(filled))
            .then(journal.forget(entries));
    return Flux.fromIterable(transfers)
        .concatMap(
            each ->
                each.fill(journal, postponed.apply(each))
                    .map(rows -> report(each, rows, names.keySet())))
        .concatWith(finish.then(Mono.empty()));
  }

  private CopiedTable report(TableTransfer transfer, long rows, Set<TableName> copied) {
    TableDesign design = made.get(transfer.source().info());
    return new CopiedTable(
        transfer.target().info().name(),
        rows,
        design != null,
        design == null ? List.of() : design.notes(copied));
  }

  private TableTransfer transfer(TableInfo table, Catalog inTarget) {
    return new TableTransfer(
        new StoredTable(source, table),
        new StoredTable(target, StoredTable.required(inTarget, nameInTarget(table))),
        forms);
  }

  private static String nameInTarget(TableInfo table) {
    return TableDesign.nameInTarget(table).toString();
  }
}
