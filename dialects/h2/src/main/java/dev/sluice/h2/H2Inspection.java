package dev.sluice.h2;

import dev.sluice.catalog.ColumnInfo;
import dev.sluice.dialect.Inspection;
import dev.sluice.mapping.Kind;
import dev.sluice.mapping.SqlType;
import dev.sluice.mapping.ValueType;
import java.time.OffsetTime;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;

/**
 * H2's information schema. Its own words are upper-cased, as a database may be set to lower case,
 * and so are these queries, as it may be set to keep case.
 */
final class H2Inspection implements Inspection {
  @Override
  public String columns() {
    return """
        SELECT C.TABLE_SCHEMA, C.TABLE_NAME, C.TABLE_SCHEMA = CURRENT_SCHEMA, UPPER(T.TABLE_TYPE) LIKE '%VIEW', T.REMARKS,
          C.COLUMN_NAME, DATA_TYPE_SQL(C.TABLE_SCHEMA, C.TABLE_NAME, 'TABLE', C.DTD_IDENTIFIER),
          UPPER(COALESCE(E.DATA_TYPE, C.DATA_TYPE)), E.DATA_TYPE IS NOT NULL,
          CASE WHEN UPPER(COALESCE(E.DATA_TYPE, C.DATA_TYPE)) LIKE '%CHAR%'
            AND COALESCE(E.CHARACTER_MAXIMUM_LENGTH, C.CHARACTER_MAXIMUM_LENGTH) < 1000000000
            THEN COALESCE(E.CHARACTER_MAXIMUM_LENGTH, C.CHARACTER_MAXIMUM_LENGTH) END,
          CASE WHEN UPPER(COALESCE(E.DATA_TYPE, C.DATA_TYPE)) = 'NUMERIC' THEN COALESCE(E.NUMERIC_PRECISION, C.NUMERIC_PRECISION) END,
          CASE WHEN UPPER(COALESCE(E.DATA_TYPE, C.DATA_TYPE)) = 'NUMERIC' THEN COALESCE(E.NUMERIC_SCALE, C.NUMERIC_SCALE) END,
          UPPER(C.IS_NULLABLE) = 'NO', C.COLUMN_DEFAULT, UPPER(C.IS_IDENTITY) = 'YES', C.GENERATION_EXPRESSION, C.REMARKS,
          CASE WHEN UPPER(COALESCE(E.DATA_TYPE, C.DATA_TYPE)) = 'ENUM' THEN
            (SELECT ARRAY_AGG(V.VALUE_NAME ORDER BY CAST(V.VALUE_ORDINAL AS INT)) FROM INFORMATION_SCHEMA.ENUM_VALUES V
             WHERE V.OBJECT_SCHEMA = C.TABLE_SCHEMA AND V.OBJECT_NAME = C.TABLE_NAME
               AND V.ENUM_IDENTIFIER = COALESCE(E.DTD_IDENTIFIER, C.DTD_IDENTIFIER)) END
        FROM INFORMATION_SCHEMA.TABLES T
        LEFT JOIN INFORMATION_SCHEMA.COLUMNS C ON C.TABLE_SCHEMA = T.TABLE_SCHEMA AND C.TABLE_NAME = T.TABLE_NAME
        LEFT JOIN (SELECT * FROM INFORMATION_SCHEMA.ELEMENT_TYPES OFFSET 0 ROWS) E ON E.OBJECT_SCHEMA = C.TABLE_SCHEMA
          AND E.OBJECT_NAME = C.TABLE_NAME AND E.COLLECTION_TYPE_IDENTIFIER = C.DTD_IDENTIFIER
        WHERE UPPER(T.TABLE_SCHEMA) NOT IN ('INFORMATION_SCHEMA', 'PG_CATALOG') AND C.COLUMN_NAME IS NOT NULL
        ORDER BY 1, 2, C.ORDINAL_POSITION
        """;
  }

  /** Windows pair the rows here and below, as a join would scan all tables once for each row. */
  @Override
  public String indexes() {
    return """
        SELECT S, T, N, MAX(SORT) OVER W = 'PRIMARY KEY', TRUE, TRUE, C, PLACE
        FROM (SELECT TABLE_SCHEMA S, TABLE_NAME T, CONSTRAINT_NAME N, COLUMN_NAME C, ORDINAL_POSITION PLACE, NULL SORT
          FROM INFORMATION_SCHEMA.KEY_COLUMN_USAGE
          UNION ALL SELECT TABLE_SCHEMA, TABLE_NAME, CONSTRAINT_NAME, NULL, NULL, UPPER(CONSTRAINT_TYPE)
          FROM INFORMATION_SCHEMA.TABLE_CONSTRAINTS)
        WINDOW W AS (PARTITION BY S, T, N)
        QUALIFY C IS NOT NULL AND MAX(SORT) OVER W IN ('PRIMARY KEY', 'UNIQUE')
        UNION ALL
        SELECT S, T, N, FALSE, U, FALSE, C, PLACE
        FROM (SELECT TABLE_SCHEMA S, TABLE_NAME T, INDEX_NAME N, IS_UNIQUE U, COLUMN_NAME C, ORDINAL_POSITION PLACE
          FROM INFORMATION_SCHEMA.INDEX_COLUMNS
          UNION ALL SELECT TABLE_SCHEMA, TABLE_NAME, INDEX_NAME, NULL, NULL, NULL
          FROM INFORMATION_SCHEMA.INDEXES WHERE NOT IS_GENERATED AND UPPER(INDEX_TYPE_NAME) <> 'PRIMARY KEY')
        QUALIFY C IS NOT NULL AND BOOL_OR(C IS NULL) OVER (PARTITION BY S, T, N)
        ORDER BY 1, 2, 3, 8
        """;
  }

  @Override
  public String foreignKeys() {
    return """
        SELECT S, T, N, C, MAX(CASE WHEN KEY_NAME IS NULL THEN S END) OVER W, MAX(CASE WHEN KEY_NAME IS NULL THEN T END) OVER W,
          MAX(CASE WHEN KEY_NAME IS NULL THEN C END) OVER W, CASCADES
        FROM (SELECT S, T, N, C, PLACE, KEY_PLACE, MAX(US) OVER V KEY_SCHEMA, MAX(UN) OVER V KEY_NAME, MAX(ON_DELETE) OVER V = 'CASCADE' CASCADES
          FROM (SELECT CONSTRAINT_SCHEMA S, TABLE_NAME T, CONSTRAINT_NAME N, COLUMN_NAME C, ORDINAL_POSITION PLACE,
              POSITION_IN_UNIQUE_CONSTRAINT KEY_PLACE, NULL US, NULL UN, NULL ON_DELETE
            FROM INFORMATION_SCHEMA.KEY_COLUMN_USAGE
            UNION ALL SELECT CONSTRAINT_SCHEMA, NULL, CONSTRAINT_NAME, NULL, NULL, NULL,
              UNIQUE_CONSTRAINT_SCHEMA, UNIQUE_CONSTRAINT_NAME, UPPER(DELETE_RULE)
            FROM INFORMATION_SCHEMA.REFERENTIAL_CONSTRAINTS)
          WINDOW V AS (PARTITION BY S, N)
          QUALIFY C IS NOT NULL)
        WINDOW W AS (PARTITION BY COALESCE(KEY_SCHEMA, S), COALESCE(KEY_NAME, N), COALESCE(KEY_PLACE, PLACE))
        QUALIFY KEY_NAME IS NOT NULL
        ORDER BY 1, 2, 3, PLACE
        """;
  }

  @Override
  public Optional<String> details() {
    return Optional.of(
        """
        SELECT TABLE_SCHEMA, TABLE_NAME, NULL, 'CHECK_NAME', CONSTRAINT_NAME
        FROM INFORMATION_SCHEMA.TABLE_CONSTRAINTS WHERE UPPER(CONSTRAINT_TYPE) = 'CHECK'
        UNION ALL
        SELECT TABLE_SCHEMA, TABLE_NAME, COLUMN_NAME,
          CASE WHEN SEQUENCE IS NULL THEN 'DOMAIN' ELSE 'SEQUENCE' END,
          COALESCE(SEQUENCE, DOMAIN_SCHEMA || '.' || DOMAIN_NAME)
        FROM (SELECT C.*, CASE WHEN IDENTITY_INCREMENT > 0 THEN IDENTITY_BASE || ' ' || IDENTITY_MAXIMUM
            WHEN REGEXP_LIKE(COLUMN_DEFAULT, '^NEXT VALUE FOR "[^"]+"[.]"[^"]+"$') THEN COLUMN_DEFAULT
            WHEN REGEXP_LIKE(COLUMN_DEFAULT, '^NEXTVAL[(]''[A-Za-z0-9_.]+''[)]$')
              THEN 'NEXT VALUE FOR ' || REGEXP_SUBSTR(COLUMN_DEFAULT, '''(.*)''', 1, 1, '', 1) END SEQUENCE
          FROM INFORMATION_SCHEMA.COLUMNS C)
        WHERE SEQUENCE IS NOT NULL OR DOMAIN_NAME IS NOT NULL
        UNION ALL
        SELECT '-', DOMAIN_SCHEMA || '.' || DOMAIN_NAME, NULL, 'DOMAIN', PARENT_DOMAIN_SCHEMA || '.' || PARENT_DOMAIN_NAME
        FROM INFORMATION_SCHEMA.DOMAINS WHERE PARENT_DOMAIN_NAME IS NOT NULL
        UNION ALL
        SELECT TABLE_SCHEMA, TABLE_NAME, COLUMN_NAME, 'SETTING', 'SET DEFAULT ON NULL'
        FROM INFORMATION_SCHEMA.COLUMNS WHERE DEFAULT_ON_NULL
        UNION ALL
        SELECT '-', DOMAIN_SCHEMA || '.' || DOMAIN_NAME, NULL, 'SETTING', 'SET ON UPDATE ' || DOMAIN_ON_UPDATE
        FROM INFORMATION_SCHEMA.DOMAINS WHERE DOMAIN_ON_UPDATE IS NOT NULL
        UNION ALL
        SELECT '-', DOMAIN_SCHEMA || '.' || DOMAIN_NAME, NULL, 'DOMAIN_DEFAULT', DOMAIN_DEFAULT
        FROM INFORMATION_SCHEMA.DOMAINS WHERE DOMAIN_DEFAULT IS NOT NULL
        UNION ALL
        SELECT '-', D.DOMAIN_SCHEMA || '.' || D.DOMAIN_NAME, NULL, 'DOMAIN_CHECK', C.CHECK_CLAUSE
        FROM INFORMATION_SCHEMA.DOMAIN_CONSTRAINTS D JOIN INFORMATION_SCHEMA.CHECK_CONSTRAINTS C
          ON C.CONSTRAINT_SCHEMA = D.CONSTRAINT_SCHEMA AND C.CONSTRAINT_NAME = D.CONSTRAINT_NAME
        """);
  }

  /** H2 has no text that it reads back as an array, a row or a Java object. */
  @Override
  public Optional<Boolean> suits(
      ColumnInfo column, String baseType, boolean array, ValueType property) {
    SqlType type = property.sqlType();
    boolean refused =
        array != type.array()
            || Set.of("ROW", "JAVA_OBJECT", "ARRAY").contains(baseType)
            || (array && baseType.equals("JSON"))
            || (type.kind() == Kind.DURATION
                && column.typeName().matches("(?i).*\\b(year|month)\\b.*"));
    return refused
        ? Optional.of(false)
        : Optional.of(true)
            .filter(
                yes ->
                    property.javaType() == OffsetTime.class
                        && baseType.equals("TIME WITH TIME ZONE"));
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
    return PortableForms.name(name);
  }

  /** Through upper case, as H2 goes, where ß becomes SS. */
  @Override
  public String fold(String name) {
    return name.equals(name.toLowerCase(Locale.ROOT)) ? name.toUpperCase(Locale.ROOT) : name;
  }
}
