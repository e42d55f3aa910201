package dev.sluice.postgresql;

import static java.util.Objects.requireNonNull;

import dev.sluice.dialect.Inspection;
import dev.sluice.dialect.Row;
import dev.sluice.dialect.Sql;
import dev.sluice.dialect.Target;
import dev.sluice.dialect.Write;
import dev.sluice.mapping.Kind;
import dev.sluice.mapping.Model;
import dev.sluice.mapping.Property;
import dev.sluice.mapping.SqlType;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;

/** Finds out from the catalog what may come between a write and its rows. */
final class PostgresTarget implements Target.Interception {
  private static final Inspection TYPES = new PostgresInspection();
  private static final PostgresSyntax SYNTAX = new PostgresSyntax();

  // The bits of pg_trigger.tgtype.
  private static final int ON_INSERT = 4;
  private static final int ON_DELETE = 8;
  private static final int ON_UPDATE = 16;

  /**
   * A row for each column, then what holds for the table. Only a trigger after each row is sure to
   * fire for just the rows that are counted. An update can move a row between partitions, and so
   * fire triggers of any kind.
   */
  private static final String CATALOG =
      """
      WITH RECURSIVE family(oid) AS (
        SELECT to_regclass($1)::oid
        UNION SELECT inhrelid FROM pg_inherits JOIN family ON inhparent = family.oid)
      SELECT a.attname::text, format_type(a.atttypid, a.atttypmod),
        CASE WHEN e.typtype = 'e' THEN 'text' ELSE e.typname::text END, e.oid <> b.oid, a.attnotnull, x.*, format_type(b.oid, -1), e.typdelim <> ','
      FROM (SELECT
          c.oid,
          NOT (c.relkind = 'r' AND c.relhassubclass) AND EXISTS (
            SELECT FROM pg_index i
            WHERE indrelid = c.oid AND indisunique AND indisvalid AND indpred IS NULL AND indexprs IS NULL
              AND (indkey::int2[])[0:indnkeyatts - 1] <@ ARRAY(
                SELECT attnum FROM pg_attribute WHERE attrelid = c.oid AND attname = ANY($2::text[]))),
          c.relkind = 'v' OR EXISTS (SELECT FROM pg_rewrite WHERE ev_class = c.oid)
            OR $3::int <> 4 AND c.relrowsecurity
              AND EXISTS (SELECT FROM pg_policy WHERE polrelid = c.oid AND polcmd <> '*')
            OR EXISTS (
              SELECT FROM pg_trigger
              WHERE tgrelid = ANY(ARRAY(SELECT oid FROM family)) AND NOT tgisinternal AND tgtype & 67 <> 1
                AND tgtype & CASE WHEN c.relkind = 'p' AND $3::int >= 16 THEN 28 ELSE $3::int END <> 0),
          c.relkind IN ('r', 'p') AND has_any_column_privilege(c.oid, 'UPDATE')
            AND NOT (c.relrowsecurity AND $3::int <> 16),
          NOT EXISTS (SELECT FROM pg_rewrite WHERE ev_class = c.oid AND is_instead AND ev_type <> '1'),
          c.relkind = 'r' AND c.relhassubclass,
            (SELECT CASE WHEN bool_and(indpred IS NOT NULL) AND count(DISTINCT pg_get_expr(indpred, indrelid)) = 1
                THEN min(pg_get_expr(indpred, indrelid)) END
              FROM pg_index WHERE indrelid = c.oid AND indisunique AND indisvalid AND indexprs IS NULL
                AND ARRAY(SELECT k FROM unnest((indkey::int2[])[0:indnkeyatts - 1]) k ORDER BY 1) = ARRAY(
                  SELECT attnum FROM pg_attribute WHERE attrelid = c.oid AND attname = ANY($2::text[]) ORDER BY 1))
          FROM pg_class c WHERE c.oid = to_regclass($1) OFFSET 0) x(oid)
      JOIN pg_attribute a ON a.attrelid = x.oid AND a.attnum > 0 AND NOT a.attisdropped
      JOIN pg_type d ON d.oid = a.atttypid
      JOIN pg_type b ON b.oid = CASE WHEN d.typtype = 'd' THEN d.typbasetype ELSE d.oid END
      JOIN pg_type e ON e.oid = CASE WHEN b.typcategory = 'A' THEN b.typelem ELSE b.oid END
      """;

  private final Write.Action action;
  private final Map<String, SqlType> mapped = new HashMap<>();
  private final Map<String, PostgresSyntax.OtherType> otherTypes = new HashMap<>();
  private PostgresSyntax syntax = SYNTAX;
  private String conflictCondition = "";
  private final Map<String, Target.Column> columns = new HashMap<>();
  private final Map<String, String> declaredTypes = new HashMap<>();
  private boolean unique;
  private boolean intercepted;
  private boolean locks;
  private boolean returns;
  private boolean routes;

  private PostgresTarget(Write write) {
    this.action = write.action();
    write
        .model()
        .properties()
        .forEach(property -> mapped.put(property.column().name(), property.type()));
  }

  static Mono<Target> of(PostgresSession session, Write write) {
    int events =
        switch (write.action()) {
          case INSERT, INSERT_IF_ABSENT -> ON_INSERT;
          case UPSERT -> ON_INSERT | ON_UPDATE;
          case UPDATE -> ON_UPDATE;
          case DELETE -> ON_DELETE;
        };
    SqlType text = SqlType.of(Kind.TEXT);
    Object[] matched = write.matched().stream().map(key -> key.column().name()).toArray();
    Sql query =
        new Sql(
            CATALOG,
            List.of(
                new Sql.Parameter(text, SYNTAX.quote(write.table())),
                new Sql.Parameter(text.asArray(), matched),
                new Sql.Parameter(SqlType.of(Kind.INTEGER), events)));
    PostgresTarget found = new PostgresTarget(write);
    return session.rows(query, found::take).then(Mono.fromSupplier(found::target));
  }

  private Target target() {
    if (!otherTypes.isEmpty() || !conflictCondition.isEmpty()) {
      syntax = new PostgresSyntax(otherTypes, conflictCondition);
    }
    return new Target(columns, unique, intercepted ? this : null, syntax);
  }

  @Override
  public boolean locks() {
    return locks;
  }

  @Override
  public boolean returns() {
    return returns;
  }

  @Override
  public boolean routes() {
    return routes;
  }

  @Override
  public String look(
      Model<?> model, List<Property> by, List<Property> compared, String selected, boolean lock) {
    List<Property> inputs = Stream.concat(by.stream(), compared.stream()).toList();
    StringJoiner arrays = new StringJoiner(", ");
    StringJoiner names = new StringJoiner(", ");
    StringJoiner on = new StringJoiner(" AND ");
    StringJoiner holds = new StringJoiner(" AND ").setEmptyValue("TRUE");
    for (int i = 0; i < inputs.size(); i++) {
      Property input = inputs.get(i);
      String value = syntax.element("u.c" + (i + 1), input);
      arrays.add(syntax.arrayOf(i + 1, model.table(), input));
      names.add("c" + (i + 1));
      if (i < by.size()) {
        on.add(SYNTAX.column(input) + " = " + value);
      } else {
        holds.add(syntax.same(input, asStored(value, input)));
      }
    }
    String mode = action == Write.Action.DELETE ? " FOR UPDATE OF t" : " FOR NO KEY UPDATE OF t";
    return "SELECT %s, u.n, %s FROM UNNEST(%s) WITH ORDINALITY u(%s, n) JOIN %s t ON %s%s ORDER BY u.n%s"
        .formatted(
            selected,
            holds,
            arrays,
            names,
            SYNTAX.quote(model.table()),
            on,
            SYNTAX.andSubset(model, "t"),
            lock && locks ? mode : "");
  }

  private String asStored(String value, Property property) {
    return Optional.ofNullable(declaredTypes.get(property.column().name()))
        .map(type -> "CAST(" + value + " AS " + type + ")")
        .orElse(value);
  }

  private void take(Row row) {
    String name = (String) requireNonNull(row.get(0, null));
    declaredTypes.put(name, (String) requireNonNull(row.get(1, null)));
    TYPES
        .kindOf((String) requireNonNull(row.get(2, null)))
        .map(kind -> new Target.Column(new SqlType(kind, is(row, 3), null), is(row, 4)))
        .ifPresent(column -> columns.put(name, column));
    unique = is(row, 6);
    intercepted = is(row, 7);
    locks = is(row, 8);
    returns = is(row, 9);
    routes = is(row, 10);
    conflictCondition = row.get(11, null) instanceof String condition ? " WHERE " + condition : "";
    SqlType property = mapped.get(name);
    if (property != null && isOfOtherType(property, columns.get(name))) {
      otherTypes.put(
          name,
          new PostgresSyntax.OtherType(
              (String) requireNonNull(row.get(12, null)),
              (String) requireNonNull(row.get(1, null)),
              is(row, 3) || is(row, 13)));
    }
  }

  /** An array of text may be one of an enum, which the catalog's query calls text too. */
  private static boolean isOfOtherType(SqlType property, Target.@Nullable Column column) {
    return column == null
        || (property.kind() == Kind.TEXT
            && (column.type().kind() != Kind.TEXT || column.type().array()));
  }

  private static boolean is(Row row, int index) {
    return Boolean.TRUE.equals(row.get(index, null));
  }
}
