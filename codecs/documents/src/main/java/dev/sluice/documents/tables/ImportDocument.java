package dev.sluice.documents.tables;

import dev.sluice.documents.Csv;
import dev.sluice.documents.RecordFormat;
import dev.sluice.documents.xml.Xml;
import dev.sluice.documents.xml.internal.RecordFinder;
import dev.sluice.mapping.ColumnSpec;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/**
 * One document that is being imported, and the formats that read it.
 *
 * @param bytes can be read any number of times
 * @param narrowed whether to look for the XML elements that are named for the table
 * @param aliases the document's own names for some of the columns
 */
record ImportDocument(
    RowDocument rows, Flux<ByteBuffer> bytes, boolean narrowed, Map<String, String> aliases) {

  /** Does some work. Only if that meets mixed elements is the document searched for the table's. */
  static <R> Mono<R> open(
      RowDocument rows, ImportSource source, Function<ImportDocument, Mono<R>> work) {
    return work.apply(new ImportDocument(rows, source.preview(), false, Map.of()))
        .onErrorResume(
            RecordFinder::isMixture,
            mixed -> work.apply(new ImportDocument(rows, source.preview(), true, Map.of())));
  }

  ImportDocument withAliases(Map<String, String> names) {
    return new ImportDocument(rows, bytes, narrowed, names);
  }

  /** The format, for questions that do not depend on the columns. */
  Mono<RecordFormat<Object[]>> anyColumns() {
    return adjusted(rows.anyColumns());
  }

  /** The format of arrays that hold these columns. */
  Mono<RecordFormat<Object[]>> of(List<ColumnSpec> columns, List<String> key) {
    return adjusted(rows.of(columns, key, aliases));
  }

  /** What a column's property is called in those formats. */
  String field(String column) {
    return rows.field(column, aliases);
  }

  private Mono<RecordFormat<Object[]>> adjusted(RecordFormat<Object[]> format) {
    if (narrowed && format instanceof Xml<Object[]> xml) {
      return xml.narrowedTo(bytes).map(found -> found);
    }
    return Mono.just(format instanceof Csv<Object[]> csv ? csv.refuseUnnamedCells() : format);
  }
}
