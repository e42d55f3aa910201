package dev.sluice.postgresql;

import dev.sluice.catalog.ColumnInfo;
import dev.sluice.dialect.Inspection;
import dev.sluice.mapping.Kind;
import dev.sluice.mapping.ValueType;
import java.math.BigDecimal;
import java.net.InetAddress;
import java.time.OffsetTime;
import java.time.Period;
import java.util.Map;
import java.util.Optional;

/** PostgreSQL's catalog. A domain is its base type. */
final class PostgresInspection implements Inspection {
  /** The types that are not a Java type's own, and yet hold it. */
  private static final Map<String, Class<?>> NATIVE =
      Map.of(
          "money",
          BigDecimal.class,
          "inet",
          InetAddress.class,
          "timetz",
          OffsetTime.class,
          "interval",
          Period.class);

  private static final String OWN_TABLE =
      " c.relkind IN ('r', 'p', 'f', 'v', 'm') AND n.nspname !~ '^(pg_|information_schema$)' ";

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
        WHERE f.contype = 'f' AND (f.conparentid = 0 OR c.relispartition AND NOT t.relispartition) AND"""
        + OWN_TABLE
        + "ORDER BY 1, 2, 3, k.place";
  }

  @Override
  public Optional<String> details() {
    return Optional.of(
        """
        WITH own AS NOT MATERIALIZED (SELECT c.oid, n.nspname::text, c.relname::text, c.relispartition
          FROM pg_class c JOIN pg_namespace n ON n.oid = c.relnamespace WHERE"""
            + OWN_TABLE
            + """
        ),
        cell AS NOT MATERIALIZED (SELECT own.*, a.attname::text, a.attnum, a.atttypid, a.attcollation, a.attinhcount,
            a.attstorage, a.attcompression
          FROM own JOIN pg_attribute a ON a.attrelid = own.oid AND a.attnum > 0 AND NOT a.attisdropped)
        SELECT nspname, relname, NULL::text, 'CHECK_NAME', conname::text
        FROM own JOIN pg_constraint ON conrelid = own.oid AND contype = 'c'
        UNION ALL
        SELECT nspname, relname, NULL, 'PARENT', '' FROM own WHERE oid IN (SELECT inhparent FROM pg_inherits)
            UNION ALL
            SELECT nspname, relname, attname, 'SETTING',
              'SET STORAGE ' || CASE attstorage WHEN 'e' THEN 'EXTERNAL' WHEN 'm' THEN 'MAIN' WHEN 'p' THEN 'PLAIN' ELSE 'EXTENDED' END
            FROM cell JOIN pg_type t ON t.oid = atttypid WHERE attstorage <> t.typstorage
            UNION ALL
            SELECT nspname, relname, attname, 'SETTING', 'SET COMPRESSION ' || CASE attcompression WHEN 'l' THEN 'lz4' ELSE 'pglz' END
            FROM cell WHERE attcompression <> ''
            UNION ALL
            SELECT nspname, relname, NULL, 'PARTITION', '' FROM own WHERE relispartition
        UNION ALL
        SELECT nspname, relname, attname, 'PARTIAL_UNIQUE_INDEX', indexrelid::text
        FROM pg_index JOIN cell ON cell.oid = indrelid AND attnum = ANY((indkey::int2[])[0:indnkeyatts - 1])
        WHERE indisunique AND indisvalid AND indpred IS NOT NULL AND indexprs IS NULL
        UNION ALL
        SELECT nspname, relname, attname, 'COLLATION', concat(k.collnamespace::regnamespace, '.', quote_ident(k.collname))
        FROM cell JOIN pg_collation k ON k.oid = attcollation AND k.collname <> 'default'
        UNION ALL
        SELECT nspname, relname, attname, 'DOMAIN', d.oid::text
        FROM cell JOIN pg_type t ON t.oid = atttypid
        JOIN pg_type d ON d.oid = CASE WHEN t.typtype = 'd' THEN t.oid ELSE t.typelem END AND d.typtype = 'd'
        UNION ALL
        SELECT nspname, relname, attname, 'IN_USE', '' FROM cell WHERE attinhcount > 0
        UNION ALL
        SELECT nspname, relname, attname, 'IN_USE', ''
        FROM pg_partitioned_table JOIN cell ON cell.oid = partrelid AND attnum = ANY(partattrs)
        UNION ALL
        SELECT nspname, relname, attname, 'IN_USE', ''
        FROM pg_depend JOIN cell ON cell.oid = refobjid AND attnum = refobjsubid
        WHERE refclassid = 'pg_class'::regclass AND deptype = 'n' AND classid <> 'pg_constraint'::regclass
        UNION ALL
        SELECT nspname, relname, attname, 'SEQUENCE', seqrelid::regclass::text
        FROM pg_sequence JOIN (
          SELECT objid, refobjid, refobjsubid FROM pg_depend WHERE deptype = 'i' AND classid = 'pg_class'::regclass
          UNION ALL
          SELECT refobjid, adrelid, adnum FROM pg_attrdef d
          JOIN pg_depend ON objid = d.oid AND classid = 'pg_attrdef'::regclass
          WHERE pg_get_expr(adbin, adrelid) ~ '^nextval[(][^()]*[)]$') link(seq, rel, num) ON seq = seqrelid
        JOIN cell ON cell.oid = rel AND attnum = num WHERE seqincrement > 0
        UNION ALL
        SELECT '-', d.oid::text, NULL, 'DOMAIN', b.oid::text
        FROM pg_type d JOIN pg_type b ON b.oid = d.typbasetype AND b.typtype = 'd'
        UNION ALL
        SELECT '-', oid::text, NULL, 'DOMAIN_DEFAULT', pg_get_expr(typdefaultbin, 0)
        FROM pg_type WHERE typdefaultbin IS NOT NULL
        UNION ALL
        SELECT '-', contypid::text, NULL, 'DOMAIN_CHECK', pg_get_expr(conbin, 0)
        FROM pg_constraint WHERE contypid <> 0 AND contype = 'c'
        UNION ALL
        (SELECT '-', typname::text, NULL, 'ENUM_LABEL', enumlabel::text
          FROM pg_enum JOIN pg_type t ON t.oid = enumtypid WHERE pg_type_is_visible(t.oid) ORDER BY enumsortorder)
        """);
  }

  /** A result names the base type of a domain, but not that of the elements of an array. */
  @Override
  public Optional<String> resultTypes() {
    return Optional.of(
        """
        WITH RECURSIVE chain(oid, base, is_array) AS (
            SELECT oid, CASE WHEN typcategory = 'A' AND typelem <> 0 THEN typelem ELSE oid END, typcategory = 'A' AND typelem <> 0
            FROM pg_type WHERE typtype IN ('b', 'e') AND oid NOT IN ('int2vector'::regtype, 'oidvector'::regtype)
            UNION ALL
            SELECT c.oid, d.typbasetype, c.is_array FROM chain c JOIN pg_type d ON d.oid = c.base AND d.typtype = 'd')
        SELECT c.oid::text, format_type(c.oid, NULL), CASE WHEN b.typtype = 'e' THEN 'text' ELSE b.typname::text END, c.is_array
        FROM chain c JOIN pg_type b ON b.oid = c.base AND b.typtype IN ('b', 'e')
        """);
  }

  @Override
  public Optional<Boolean> suits(
      ColumnInfo column, String baseType, boolean array, ValueType property) {
    // The elements of an array of boxes are not parted by commas.
    return property.sqlType().array() && baseType.equals("box")
        ? Optional.of(false)
        : Optional.of(true).filter(yes -> !array && property.javaType() == NATIVE.get(baseType));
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
