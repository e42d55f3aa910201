package dev.sluice.postgresql;

import static java.util.Objects.requireNonNull;

import dev.sluice.dialect.BulkInsert;
import dev.sluice.dialect.Row;
import dev.sluice.dialect.Sql;
import dev.sluice.dialect.Syntax;
import dev.sluice.mapping.Kind;
import dev.sluice.mapping.Property;
import dev.sluice.mapping.SqlType;
import dev.sluice.mapping.TableName;
import dev.sluice.postgresql.cells.CopyEncoder;
import io.netty.buffer.ByteBuf;
import io.r2dbc.postgresql.api.PostgresqlConnection;
import io.r2dbc.postgresql.api.PostgresqlException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;

/** Inserts by binary COPY, where that does just what {@code INSERT} would. */
final class CopyInsert implements BulkInsert {
  /**
   * Each column that COPY may fill, with its type and element type. It has no row for a view, a
   * table with rules or row security, or an identity column that {@code INSERT} would refuse a
   * value for.
   */
  private static final String COLUMNS =
      """
      SELECT a.attname::text, CASE WHEN e.typtype = 'e' THEN 'enum' ELSE e.typname::text END, e.oid::bigint, e.oid <> b.oid
      FROM pg_class c
      JOIN pg_attribute a ON a.attrelid = c.oid AND a.attnum > 0 AND NOT a.attisdropped
      JOIN pg_type d ON d.oid = a.atttypid
      JOIN pg_type b ON b.oid = CASE WHEN d.typtype = 'd' THEN d.typbasetype ELSE d.oid END
      JOIN pg_type e ON e.oid = CASE WHEN b.typcategory = 'A' THEN b.typelem ELSE b.oid END
      WHERE c.oid = to_regclass($1) AND c.relkind IN ('r', 'p')
        AND NOT c.relhasrules AND NOT c.relrowsecurity AND a.attidentity <> 'a'
      """;

  private final PostgresSession session;
  private final PostgresqlConnection driver;
  private final String sql;
  private final CopyEncoder encoder;
  private final Pattern failedLine;

  private CopyInsert(
      PostgresSession session,
      PostgresqlConnection driver,
      String sql,
      TableName table,
      CopyEncoder encoder) {
    this.session = session;
    this.driver = driver;
    this.sql = sql;
    this.encoder = encoder;
    this.failedLine =
        Pattern.compile("COPY " + Pattern.quote(table.name()) + ", \\p{L}+ ([1-9]\\d{0,8})\\b");
  }

  /**
   * Binary values are not converted, so the types are read afresh for each call. Planning an insert
   * first takes the lock that keeps them as they are until the transaction ends.
   */
  static Mono<BulkInsert> ifSuitable(
      PostgresSession session,
      PostgresqlConnection driver,
      Syntax syntax,
      TableName table,
      List<Property> properties) {
    String name = syntax.quote(table);
    Map<String, CopyEncoder.Target> columns = new HashMap<>();
    Consumer<Row> note =
        row ->
            columns.put(
                (String) requireNonNull(row.get(0, null)),
                new CopyEncoder.Target(
                    (String) requireNonNull(row.get(1, null)),
                    ((Number) requireNonNull(row.get(2, null))).intValue(),
                    Boolean.TRUE.equals(row.get(3, null))));
    return session
        .execute(Sql.of("EXPLAIN INSERT INTO " + name + " DEFAULT VALUES"))
        .thenMany(
            session.rows(
                new Sql(COLUMNS, List.of(new Sql.Parameter(SqlType.of(Kind.TEXT), name))), note))
        .then(Mono.defer(() -> Mono.justOrEmpty(CopyEncoder.of(properties, columns))))
        .map(
            encoder ->
                new CopyInsert(
                    session,
                    driver,
                    "COPY "
                        + name
                        + " ("
                        + syntax.names(properties)
                        + ") FROM STDIN (FORMAT binary)",
                    table,
                    encoder));
  }

  @Override
  public String sql() {
    return sql;
  }

  /**
   * The chunk is one message. The server answers only when it has all of it, so an error never
   * finds the driver with data still to send, where it would free a buffer early and lose the
   * connection.
   */
  @Override
  public Mono<Long> prepare(List<@Nullable Object[]> rows) {
    ByteBuf chunk = encoder.encode(rows);
    return Mono.defer(() -> driver.copyIn(sql).from(chunk).build())
        .defaultIfEmpty(0L)
        .doOnError(session::note);
  }

  /**
   * The outermost line of an error's context, in any language that keeps the order of its words.
   */
  @Override
  public OptionalInt failedRow(Throwable error) {
    String context =
        error instanceof PostgresqlException server
            ? server.getErrorDetails().getWhere().orElse("")
            : "";
    Matcher line = failedLine.matcher(context.substring(context.lastIndexOf('\n') + 1));
    return line.lookingAt()
        ? OptionalInt.of(Integer.parseInt(line.group(1)) - 1)
        : OptionalInt.empty();
  }
}
