package dev.sluice.h2;

import dev.sluice.dialect.Inspection;
import dev.sluice.mapping.Kind;
import java.util.Locale;
import java.util.Optional;

/**
 * H2's information schema. Its own words are upper-cased, as a database may be set to lower case.
 */
final class H2Inspection implements Inspection {
  @Override
  public String columns() {
    return """
        SELECT c.table_schema, c.table_name, c.table_schema = CURRENT_SCHEMA, UPPER(t.table_type) LIKE '%VIEW', t.remarks,
          c.column_name, DATA_TYPE_SQL(c.table_schema, c.table_name, 'TABLE', c.dtd_identifier),
          UPPER(COALESCE(e.data_type, c.data_type)), e.data_type IS NOT NULL,
          CASE WHEN UPPER(COALESCE(e.data_type, c.data_type)) LIKE '%CHAR%'
            AND COALESCE(e.character_maximum_length, c.character_maximum_length) < 1000000000
            THEN COALESCE(e.character_maximum_length, c.character_maximum_length) END,
          CASE WHEN UPPER(COALESCE(e.data_type, c.data_type)) = 'NUMERIC' THEN COALESCE(e.numeric_precision, c.numeric_precision) END,
          CASE WHEN UPPER(COALESCE(e.data_type, c.data_type)) = 'NUMERIC' THEN COALESCE(e.numeric_scale, c.numeric_scale) END,
          UPPER(c.is_nullable) = 'NO', c.column_default, UPPER(c.is_identity) = 'YES', c.generation_expression, c.remarks,
          CASE WHEN UPPER(COALESCE(e.data_type, c.data_type)) = 'ENUM' THEN
            (SELECT ARRAY_AGG(v.value_name ORDER BY CAST(v.value_ordinal AS INT)) FROM information_schema.enum_values v
             WHERE v.object_schema = c.table_schema AND v.object_name = c.table_name
               AND v.enum_identifier = COALESCE(e.dtd_identifier, c.dtd_identifier)) END
        FROM information_schema.tables t
        LEFT JOIN information_schema.columns c ON c.table_schema = t.table_schema AND c.table_name = t.table_name
        LEFT JOIN (SELECT * FROM information_schema.element_types OFFSET 0 ROWS) e ON e.object_schema = c.table_schema
          AND e.object_name = c.table_name AND e.collection_type_identifier = c.dtd_identifier
        WHERE UPPER(t.table_schema) NOT IN ('INFORMATION_SCHEMA', 'PG_CATALOG') AND c.column_name IS NOT NULL
        ORDER BY 1, 2, c.ordinal_position
        """;
  }

  @Override
  public String indexes() {
    return """
        SELECT k.table_schema, k.table_name, k.constraint_name, UPPER(c.constraint_type) = 'PRIMARY KEY', TRUE, TRUE, k.column_name, k.ordinal_position
        FROM information_schema.table_constraints c
        LEFT JOIN information_schema.key_column_usage k ON k.table_name = c.table_name
          AND k.constraint_schema = c.constraint_schema AND k.constraint_name = c.constraint_name
        WHERE UPPER(c.constraint_type) IN ('PRIMARY KEY', 'UNIQUE')
        UNION ALL
        SELECT k.table_schema, k.table_name, k.index_name, FALSE, k.is_unique, FALSE, k.column_name, k.ordinal_position
        FROM information_schema.indexes i
        LEFT JOIN information_schema.index_columns k ON k.table_name = i.table_name
          AND k.index_schema = i.index_schema AND k.index_name = i.index_name
        WHERE NOT i.is_generated AND UPPER(i.index_type_name) <> 'PRIMARY KEY'
        ORDER BY 1, 2, 3, 8
        """;
  }

  @Override
  public String foreignKeys() {
    return """
        SELECT k.table_schema, k.table_name, k.constraint_name, k.column_name,
          u.table_schema, u.table_name, u.column_name, UPPER(r.delete_rule) = 'CASCADE'
        FROM information_schema.referential_constraints r
        LEFT JOIN information_schema.key_column_usage k ON k.constraint_schema = r.constraint_schema AND k.constraint_name = r.constraint_name
        LEFT JOIN information_schema.key_column_usage u ON u.constraint_schema = r.unique_constraint_schema
          AND u.constraint_name = r.unique_constraint_name AND u.ordinal_position = k.position_in_unique_constraint
        ORDER BY 1, 2, 3, k.ordinal_position
        """;
  }

  @Override
  public Optional<Kind> kindOf(String typeName) {
    return Optional.ofNullable(
        switch (typeName) {
          case "BOOLEAN", "SMALLINT", "INTEGER", "BIGINT", "REAL", "UUID", "DATE", "TIME", "JSON" ->
              Kind.valueOf(typeName);
          case "TINYINT" -> Kind.SMALLINT;
          case "DOUBLE PRECISION" -> Kind.DOUBLE;
          case "NUMERIC", "DECFLOAT" -> Kind.DECIMAL;
          case "CHARACTER", "CHARACTER VARYING", "CHARACTER LARGE OBJECT", "VARCHAR_IGNORECASE" ->
              Kind.TEXT;
          case "TIMESTAMP WITH TIME ZONE" -> Kind.INSTANT;
          case "TIMESTAMP" -> Kind.DATE_TIME;
          case "INTERVAL" -> Kind.DURATION;
          case "BINARY", "BINARY VARYING" -> Kind.BYTES;
          case "BINARY LARGE OBJECT" -> Kind.BLOB;
          default -> null;
        });
  }

  @Override
  public String natural(String name) {
    return Natural.name(name);
  }

  /** Through upper case, as H2 goes, where ß becomes SS. */
  @Override
  public String fold(String name) {
    return name.equals(name.toLowerCase(Locale.ROOT)) ? name.toUpperCase(Locale.ROOT) : name;
  }
}
