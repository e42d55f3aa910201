package dev.sluice.postgresql;

import dev.sluice.dialect.Inspection;
import dev.sluice.mapping.Kind;
import java.util.Optional;

/** PostgreSQL's catalog. A partitioned table is one table, and a domain is its base type. */
final class PostgresInspection implements Inspection {
  private static final String OWN_TABLE =
      " c.relkind IN ('r', 'p', 'f', 'v', 'm') AND NOT c.relispartition AND n.nspname !~ '^(pg_|information_schema$)' ";

  /**
   * The planner must see that each join gives one row at most. If it expects many, it compiles the
   * query, which takes a hundred times as long as running it.
   */
  @Override
  public String columns() {
    return """
        WITH RECURSIVE chain(oid, base, modifier, required, depth) AS (
            SELECT oid, typbasetype, typtypmod, typnotnull, 1 FROM pg_type WHERE typtype = 'd'
            UNION ALL
            SELECT c.oid, d.typbasetype, greatest(d.typtypmod, c.modifier), d.typnotnull OR c.required, c.depth + 1
            FROM chain c JOIN pg_type d ON d.oid = c.base AND d.typtype = 'd'),
          domains AS NOT MATERIALIZED (SELECT DISTINCT ON (oid) * FROM chain ORDER BY oid, depth DESC)
        SELECT n.nspname::text, c.relname::text, pg_table_is_visible(c.oid), c.relkind IN ('v', 'm'), obj_description(c.oid, 'pg_class'),
          a.attname::text, format_type(a.atttypid, a.atttypmod), e.typname::text, e.oid <> t.oid,
          CASE WHEN e.typname IN ('varchar', 'bpchar') THEN m.size END,
          CASE WHEN e.typname = 'numeric' THEN m.size >> 16 END,
          CASE WHEN e.typname = 'numeric' THEN m.size & 65535 END,
          a.attnotnull OR b.required IS TRUE, CASE WHEN a.attgenerated = '' THEN x.sql END,
          a.attidentity <> '' OR coalesce(x.sql LIKE 'nextval(%', FALSE), CASE WHEN a.attgenerated <> '' THEN x.sql END,
          col_description(c.oid, a.attnum),
          coalesce(l.labels, '{}')
        FROM pg_class c
        JOIN pg_namespace n ON n.oid = c.relnamespace
        JOIN pg_attribute a ON a.attrelid = c.oid AND a.attnum > 0 AND NOT a.attisdropped
        LEFT JOIN domains b ON b.oid = a.atttypid
        JOIN pg_type t ON t.oid = coalesce(b.base, a.atttypid)
        CROSS JOIN LATERAL (SELECT CASE WHEN t.typcategory = 'A' AND t.typelem <> 0 THEN t.typelem ELSE t.oid END) element(oid)
        LEFT JOIN domains eb ON eb.oid = element.oid
        JOIN pg_type e ON e.oid = coalesce(eb.base, element.oid)
        LEFT JOIN (SELECT enumtypid, array_agg(enumlabel::text ORDER BY enumsortorder) FROM pg_enum GROUP BY 1) l(oid, labels) ON l.oid = e.oid
        CROSS JOIN LATERAL (SELECT greatest(a.atttypmod, b.modifier, eb.modifier, 4) - 4) m(size)
        LEFT JOIN LATERAL (SELECT pg_get_expr(adbin, adrelid) FROM pg_attrdef WHERE adrelid = c.oid AND adnum = a.attnum) x(sql) ON TRUE
        WHERE"""
        + OWN_TABLE
        + "ORDER BY 1, 2, a.attnum";
  }

  @Override
  public String indexes() {
    return """
        SELECT n.nspname::text, c.relname::text, x.relname::text, i.indisprimary, i.indisunique,
          EXISTS (SELECT FROM pg_constraint WHERE conindid = x.oid AND conrelid = c.oid AND contype IN ('p', 'u', 'x')), a.attname::text
        FROM pg_index i
        JOIN pg_class x ON x.oid = i.indexrelid
        JOIN pg_class c ON c.oid = i.indrelid
        JOIN pg_namespace n ON n.oid = c.relnamespace
        CROSS JOIN unnest(i.indkey::int2[]) WITH ORDINALITY k(attnum, place)
        JOIN pg_attribute a ON a.attrelid = c.oid AND a.attnum = k.attnum
        WHERE i.indpred IS NULL AND i.indexprs IS NULL AND k.place <= i.indnkeyatts AND"""
        + OWN_TABLE
        + "ORDER BY 1, 2, 3, k.place";
  }

  @Override
  public String foreignKeys() {
    return """
        SELECT n.nspname::text, c.relname::text, f.conname::text, a.attname::text,
          tn.nspname::text, t.relname::text, ta.attname::text, f.confdeltype = 'c'
        FROM pg_constraint f
        JOIN pg_class c ON c.oid = f.conrelid
        JOIN pg_namespace n ON n.oid = c.relnamespace
        JOIN pg_class t ON t.oid = f.confrelid
        JOIN pg_namespace tn ON tn.oid = t.relnamespace
        CROSS JOIN unnest(f.conkey, f.confkey) WITH ORDINALITY k(own, target, place)
        JOIN pg_attribute a ON a.attrelid = c.oid AND a.attnum = k.own
        JOIN pg_attribute ta ON ta.attrelid = t.oid AND ta.attnum = k.target
        WHERE f.contype = 'f' AND f.conparentid = 0 AND"""
        + OWN_TABLE
        + "ORDER BY 1, 2, 3, k.place";
  }

  @Override
  public Optional<Kind> kindOf(String typeName) {
    return Optional.ofNullable(
        switch (typeName) {
          case "bool" -> Kind.BOOLEAN;
          case "int2" -> Kind.SMALLINT;
          case "int4" -> Kind.INTEGER;
          case "int8" -> Kind.BIGINT;
          case "float4" -> Kind.REAL;
          case "float8" -> Kind.DOUBLE;
          case "numeric" -> Kind.DECIMAL;
          case "text", "varchar", "bpchar", "citext", "name" -> Kind.TEXT;
          case "json", "jsonb" -> Kind.JSON;
          case "uuid" -> Kind.UUID;
          case "timestamptz" -> Kind.INSTANT;
          case "date" -> Kind.DATE;
          case "time" -> Kind.TIME;
          case "timestamp" -> Kind.DATE_TIME;
          case "interval" -> Kind.DURATION;
          case "bytea" -> Kind.BYTES;
          default -> null;
        });
  }
}
