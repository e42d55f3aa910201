package dev.sluice.documents.tables;

import dev.sluice.catalog.ColumnInfo;
import dev.sluice.catalog.TableInfo;
import dev.sluice.documents.Csv;
import dev.sluice.documents.DocumentException;
import dev.sluice.documents.RecordFormat;
import dev.sluice.documents.xml.Xml;
import dev.sluice.error.InvalidInputException;
import dev.sluice.mapping.ColumnSpec;
import java.nio.ByteBuffer;
import java.util.List;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/**
 * The columns of a table that a document names.
 *
 * @param format reads the values of {@code named}, in that order
 * @param named those columns, computed ones too; none if the document has no records
 * @param unknown the document's fields that mean no column
 * @param titleRows how many rows above the header are passed over
 */
record DocumentColumns(
    RecordFormat<Object[]> format, List<ColumnInfo> named, List<String> unknown, int titleRows) {

  private record Names(List<String> known, List<String> unknown) {}

  static Mono<DocumentColumns> find(ImportDocument document, StoredTable table, ColumnForms forms) {
    TableInfo info = table.info();
    List<ColumnSpec> all = forms.allOptional(info.columns());
    return document
        .of(all, info.primaryKey())
        .flatMap(whole -> fields(whole, document.bytes()))
        .flatMap(
            fields ->
                NameFolding.of(table.db(), fields)
                    .map(folding -> folding.fieldsOf(ColumnForms.names(all), fields))
                    .map(document::withAliases)
                    .flatMap(aliased -> match(aliased, fields, info, all, forms)));
  }

  /** These columns, with the count of the rows above their header. */
  static Mono<DocumentColumns> of(
      ImportDocument document,
      RecordFormat<Object[]> format,
      List<ColumnInfo> named,
      List<String> unknown) {
    Mono<Integer> titleRows =
        format instanceof Csv<Object[]> csv ? csv.titleRowsIn(document.bytes()) : Mono.just(0);
    return titleRows.map(rows -> new DocumentColumns(format, named, unknown, rows));
  }

  /** A header that is not found is refused later, in terms of the table's columns. */
  private static Mono<List<String>> fields(RecordFormat<Object[]> format, Flux<ByteBuffer> bytes) {
    return format
        .onBadRecord(leftToTheLoad -> {})
        .fieldsIn(bytes)
        .onErrorReturn(
            error -> format instanceof Csv && error instanceof DocumentException, List.of());
  }

  private static Mono<DocumentColumns> match(
      ImportDocument document,
      List<String> fields,
      TableInfo table,
      List<ColumnSpec> all,
      ColumnForms forms) {
    List<String> columns = all.stream().map(column -> document.field(column.name())).toList();
    return document
        .of(all, table.primaryKey())
        .zipWhen(
            whole ->
                names(whole.onBadRecord(leftToTheLoad -> {}), fields, columns, document.bytes()))
        .flatMap(found -> select(document, found.getT1(), found.getT2(), table, forms));
  }

  private static Mono<DocumentColumns> select(
      ImportDocument document,
      RecordFormat<Object[]> whole,
      Names names,
      TableInfo table,
      ColumnForms forms) {
    List<ColumnInfo> named =
        table.columns().stream()
            .filter(column -> names.known.contains(document.field(column.name())))
            .toList();
    return named.stream().allMatch(column -> column.expression() != null)
        ? requireNoRecords(whole, names, table, document.bytes())
            .thenReturn(new DocumentColumns(whole, List.of(), List.of(), 0))
        : document
            .of(named.stream().map(forms::of).toList(), table.primaryKey())
            .flatMap(format -> of(document, format, named, names.unknown));
  }

  private static Mono<Names> names(
      RecordFormat<Object[]> format,
      List<String> fields,
      List<String> columns,
      Flux<ByteBuffer> bytes) {
    if (format instanceof Csv<Object[]> csv) {
      // A header that names just one column is the last resort, since a title could do so too.
      return matched(csv, bytes)
          .onErrorResume(
              DocumentException.class,
              first -> matched(csv.allowMissingColumns(), bytes).onErrorMap(again -> first));
    }
    // Without a header each question costs a whole pass, and exact names need no further one.
    return columns.containsAll(fields)
        ? Mono.just(new Names(fields, List.of()))
        : matched(format, bytes);
  }

  private static Mono<Names> matched(RecordFormat<Object[]> format, Flux<ByteBuffer> bytes) {
    return format.propertiesIn(bytes).zipWhen(known -> format.unknownFieldsIn(bytes), Names::new);
  }

  private static Mono<Boolean> lacksHeader(RecordFormat<Object[]> format) {
    return format instanceof Csv
        ? format.write(Flux.empty()).all(piece -> !piece.hasRemaining())
        : Mono.just(true);
  }

  /**
   * An empty table is exported as an empty XML root, or else names its columns only in a header.
   */
  private static Mono<Void> requireNoRecords(
      RecordFormat<Object[]> format, Names names, TableInfo table, Flux<ByteBuffer> bytes) {
    Mono<Boolean> empty =
        !names.unknown.isEmpty() || !names.known.isEmpty()
            ? Mono.just(false)
            : format instanceof Xml<Object[]> xml
                ? xml.at("/*").fieldsIn(bytes).map(List::isEmpty)
                : lacksHeader(format)
                    .filter(yes -> yes)
                    .flatMap(yes -> format.read(bytes).hasElements().map(any -> !any));
    String has =
        names.unknown.isEmpty() ? "" : " It has: " + String.join(", ", names.unknown) + ".";
    return empty
        .filter(yes -> yes)
        .switchIfEmpty(
            Mono.error(
                () ->
                    new InvalidInputException(
                        "The file has no record that names a column of %s.%s"
                            .formatted(table.name().name(), has))))
        .then();
  }
}
