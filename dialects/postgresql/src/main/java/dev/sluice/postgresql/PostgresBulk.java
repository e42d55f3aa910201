package dev.sluice.postgresql;

import static java.util.Objects.requireNonNull;

import dev.sluice.dialect.Bulk;
import dev.sluice.dialect.Row;
import dev.sluice.dialect.Sql;
import dev.sluice.dialect.Syntax;
import dev.sluice.dialect.Write;
import dev.sluice.mapping.Kind;
import dev.sluice.mapping.Property;
import dev.sluice.mapping.SqlType;
import dev.sluice.postgresql.cells.ColumnForm;
import dev.sluice.postgresql.cells.CopyEncoder;
import dev.sluice.postgresql.cells.Packed;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;

/**
 * Sends rows in binary. Such values are not converted, so each call reads the columns' types
 * afresh.
 */
final class PostgresBulk implements Bulk {
  /**
   * The {@link ColumnForm} of each column. COPY is not for a view, a table with rules or row
   * security, or an identity column that {@code INSERT} would refuse a value for.
   *
   * <p>Above {@code READ COMMITTED} this reads the transaction's snapshot, while the server writes
   * by the newest catalog. An entry that has been replaced since has an {@code xmax}. Its column is
   * left out, and so travels as text, which the server converts.
   */
  private static final String COLUMNS =
      """
      SELECT a.attname::text, CASE WHEN e.typtype = 'e' THEN 'enum' ELSE e.typname::text END, e.oid::bigint, e.oid <> b.oid,
        CASE WHEN e.oid = d.oid THEN e.typarray::bigint ELSE 0 END,
        c.relkind IN ('r', 'p') AND NOT c.relhasrules AND NOT c.relrowsecurity AND (a.attidentity <> 'a' OR $2::boolean)
      FROM pg_class c
      JOIN pg_attribute a ON a.attrelid = c.oid AND a.attnum > 0 AND NOT a.attisdropped
      JOIN pg_type d ON d.oid = a.atttypid
      JOIN pg_type b ON b.oid = CASE WHEN d.typtype = 'd' THEN d.typbasetype ELSE d.oid END
      JOIN pg_type e ON e.oid = CASE WHEN b.typcategory = 'A' THEN b.typelem ELSE b.oid END
      WHERE c.oid = to_regclass($1)
        AND (c.xmax = '0' AND a.xmax = '0' OR current_setting('transaction_isolation') = 'read committed')
      """;

  private final List<Property> inputs;
  private final Map<String, ColumnForm> columns;
  private final Optional<Insert> copy;

  private PostgresBulk(
      PostgresSession session, Syntax syntax, Write write, Map<String, ColumnForm> columns) {
    this.inputs = write.inputs();
    this.columns = columns;
    this.copy =
        session
            .driver()
            .filter(driver -> write.action() == Write.Action.INSERT)
            .flatMap(
                driver ->
                    CopyEncoder.of(inputs, columns)
                        .map(encoder -> new CopyInsert(session, syntax, write, encoder)));
  }

  /**
   * A statement that does nothing first takes the lock that keeps the types as they are until the
   * transaction ends. It needs no privilege that the write does not.
   */
  static Mono<Bulk> of(PostgresSession session, Syntax syntax, Write write) {
    String table = syntax.quote(write.table());
    Mono<Long> lock =
        session.execute(
            Sql.of(
                write.action() == Write.Action.INSERT
                    ? "EXPLAIN INSERT INTO " + table + " DEFAULT VALUES"
                    : "SELECT FROM " + table + " WHERE FALSE"));
    Map<String, ColumnForm> columns = new HashMap<>();
    Sql query =
        new Sql(
            COLUMNS,
            List.of(
                new Sql.Parameter(SqlType.of(Kind.TEXT), table),
                new Sql.Parameter(SqlType.of(Kind.BOOLEAN), write.overridesIdentity())));
    return lock.thenMany(session.rows(query, row -> columns.put(text(row, 0), form(row))))
        .then(Mono.fromSupplier(() -> new PostgresBulk(session, syntax, write, columns)));
  }

  @Override
  public Optional<Insert> insert() {
    return copy;
  }

  @Override
  public Sql pack(Sql statement) {
    return new Sql(
        statement.text(),
        IntStream.range(0, inputs.size())
            .mapToObj(i -> pack(statement.parameters().get(i), inputs.get(i)))
            .toList());
  }

  private Sql.Parameter pack(Sql.Parameter array, Property property) {
    @Nullable Object[] elements = (@Nullable Object[]) requireNonNull(array.value());
    Object packed =
        Optional.ofNullable(columns.get(property.column().name()))
            .<Object>flatMap(column -> Packed.array(elements, property.type(), column))
            .orElseGet(() -> Literals.of(elements));
    return new Sql.Parameter(array.type(), packed);
  }

  private static ColumnForm form(Row row) {
    return new ColumnForm(text(row, 1), oid(row, 2), flag(row, 3), oid(row, 4), flag(row, 5));
  }

  private static String text(Row row, int index) {
    return (String) requireNonNull(row.get(index, null));
  }

  private static int oid(Row row, int index) {
    return ((Number) requireNonNull(row.get(index, null))).intValue();
  }

  private static boolean flag(Row row, int index) {
    return Boolean.TRUE.equals(row.get(index, null));
  }
}
