package dev.sluice.documents.tables;

import dev.sluice.Database;
import dev.sluice.catalog.ColumnInfo;
import dev.sluice.dialect.Row;
import dev.sluice.documents.RecordFormat;
import dev.sluice.error.InvalidInputException;
import dev.sluice.error.SluiceException;
import dev.sluice.mapping.ColumnSpec;
import dev.sluice.mapping.TableName;
import dev.sluice.seal.Seal;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Function;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/**
 * Writes a table, or the result of a query, as a document that {@link TableImport} loads back.
 * Immutable: each option returns a copy.
 */
public final class TableExport {
  private static final TableName QUERY = new TableName(null, "query");

  /** A row of a query, with the columns that all of its rows share. */
  @SuppressWarnings("ArrayRecordComponent") // Rows are never compared.
  private record QueryRow(List<ColumnSpec> columns, Object[] values) {}

  private interface Output<R> {
    Flux<R> write(TableName table, List<ColumnSpec> columns, Flux<Object[]> rows);
  }

  private final Database db;
  private final String source;
  private final boolean query;
  private final ColumnForms forms;

  private TableExport(Database db, String source, boolean query, ColumnForms forms) {
    this.db = db;
    this.source = source;
    this.query = query;
    this.forms = forms;
  }

  /** All columns of a table or view, in key order. It is found as by {@link StoredTable#find}. */
  public static TableExport ofTable(Database db, String table) {
    return new TableExport(db, table, false, new ColumnForms(Set.of()));
  }

  /** The result of a query, whose columns have the types that the database gives them. */
  public static TableExport ofQuery(Database db, String sql) {
    return new TableExport(db, sql, true, new ColumnForms(Set.of()));
  }

  /** Writes these columns as the database's own text, as a numeric NaN or a matrix needs. */
  public TableExport asText(Collection<String> columns) {
    return new TableExport(db, source, query, new ColumnForms(Set.copyOf(columns)));
  }

  /** The document, as demand allows. Cancelling stops the query. */
  public Flux<ByteBuffer> write(RowFormat format) {
    return Seal.result(run(format, (document, rows) -> document.write(rows)));
  }

  /** Writes or replaces a file. An error or a cancellation leaves the file as it was. */
  public Mono<Void> write(RowFormat format, Path file) {
    return Seal.result(run(format, (document, rows) -> document.write(rows, file).flux()).then());
  }

  private <R> Flux<R> run(
      RowFormat format, BiFunction<RecordFormat<Object[]>, Flux<Object[]>, Flux<R>> write) {
    Output<R> output =
        (table, columns, rows) ->
            write.apply(new RowDocument(format, table).of(columns, List.of(), Map.of()), rows);
    return (query ? runQuery(output) : runTable(output)).onErrorMap(ColumnForms::withRemedy);
  }

  private <R> Flux<R> runTable(Output<R> output) {
    return StoredTable.find(db, source)
        .flatMapMany(
            table -> {
              forms.requireAmong(table.info().columns());
              List<ColumnSpec> columns = table.info().columns().stream().map(forms::of).toList();
              return output.write(table.info().name(), columns, table.rows(columns));
            });
  }

  private <R> Flux<R> runQuery(Output<R> output) {
    return db.sql(source)
        .readWith(this::reader)
        .switchOnFirst(
            (first, all) -> {
              QueryRow row = first.get();
              return row != null
                  ? output.write(QUERY, row.columns, all.map(QueryRow::values))
                  : all.then(rowOfNulls())
                      .flatMapMany(nulls -> output.write(QUERY, nulls.columns, Flux.empty()));
            });
  }

  /** Gives the columns of a query that has no rows, if it can be a subquery. */
  private Mono<QueryRow> rowOfNulls() {
    return db.sql(
            "select q.* from (select 1 one) o left join ("
                + source.replaceFirst(";\\s*$", "")
                + "\n) q on 1 = 0")
        .readWith(this::reader)
        .singleOrEmpty()
        .onErrorComplete(SluiceException.class);
  }

  private Function<Row, QueryRow> reader(List<ColumnInfo> described) {
    forms.requireAmong(described);
    List<ColumnSpec> columns = forms.allOptional(described);
    List<String> names = ColumnForms.names(columns);
    if (Set.copyOf(names).size() < names.size()) {
      throw new InvalidInputException(
          "The result repeats a column name in " + names + ". Give each column its own alias.");
    }
    return row -> {
      Object[] values = new Object[columns.size()];
      Arrays.setAll(values, i -> row.get(i, columns.get(i).type().sqlType()));
      return new QueryRow(columns, values);
    };
  }
}
