package dev.sluice.postgresql;

import dev.sluice.dialect.Sql;
import dev.sluice.mapping.Kind;
import dev.sluice.mapping.SqlType;
import dev.sluice.postgresql.cells.BoundValues;
import dev.sluice.postgresql.cells.Packed;
import io.r2dbc.postgresql.codec.Interval;
import io.r2dbc.postgresql.codec.PostgresqlObjectId;
import io.r2dbc.spi.Connection;
import io.r2dbc.spi.Parameters;
import io.r2dbc.spi.Statement;
import org.jspecify.annotations.Nullable;

/**
 * Binds stored values to a statement: simple ones through the driver, the rest as {@link Literals}.
 */
final class DriverParameters {
  private DriverParameters() {}

  /**
   * Whether the server chooses the parameter's type from its column. So text suits enum, citext and
   * json columns, and an instant in a plain timestamp column is UTC whatever the connection's zone.
   */
  static boolean isInferred(Kind kind) {
    return kind == Kind.TEXT || kind == Kind.JSON || kind == Kind.INSTANT;
  }

  /** For the direct link. */
  static BoundValues values(Sql sql) {
    BoundValues values = new BoundValues(sql.parameters().size());
    for (Sql.Parameter parameter : sql.parameters()) {
      SqlType type = parameter.type();
      Object value = parameter.value();
      if (value instanceof Packed packed) {
        values.add(packed);
      } else if (value instanceof TableUpload upload) {
        values.addTyped(Kind.BIGINT, upload.id());
      } else if (type == null || type.array() || isInferred(type.kind())) {
        values.addInferred(value == null ? null : Literals.of(value));
      } else {
        values.addTyped(type.kind(), value);
      }
    }
    return values;
  }

  static Statement statement(Connection connection, Sql sql) {
    // A fetch size from the URL would leave the connection in the middle of a result.
    Statement statement = connection.createStatement(sql.text()).fetchSize(0);
    for (int i = 0; i < sql.parameters().size(); i++) {
      SqlType type = sql.parameters().get(i).type();
      Object value = sql.parameters().get(i).value();
      if (type != null && value instanceof byte[] bytes) {
        bindPacked(statement, i, type, Packed.bytes(bytes));
      } else if (value instanceof Packed packed) {
        bindPacked(statement, i, type, packed);
      } else {
        bind(statement, i, type, value);
      }
    }
    return statement;
  }

  private static void bindPacked(
      Statement statement, int index, @Nullable SqlType type, Packed packed) {
    try {
      statement.bind(index, packed);
    } catch (IllegalArgumentException notRegistered) {
      bind(statement, index, type, packed.value());
    }
  }

  /** A null has the type that a value would, so that both share one prepared statement. */
  private static void bind(
      Statement statement, int index, @Nullable SqlType type, @Nullable Object value) {
    if (type == null || type.array() || isInferred(type.kind())) {
      bindText(statement, index, PostgresqlObjectId.UNSPECIFIED, Object.class, value);
      return;
    }
    Class<?> javaType = type.kind().javaType();
    switch (type.kind()) {
      case DECIMAL -> bindText(statement, index, PostgresqlObjectId.NUMERIC, javaType, value);
      case DATE -> bindText(statement, index, PostgresqlObjectId.DATE, javaType, value);
      case DATE_TIME -> bindText(statement, index, PostgresqlObjectId.TIMESTAMP, javaType, value);
      case DURATION ->
          bindText(statement, index, PostgresqlObjectId.INTERVAL, Interval.class, value);
      default -> {
        if (value == null) {
          statement.bindNull(index, type.kind() == Kind.BLOB ? byte[].class : javaType);
        } else {
          statement.bind(index, value instanceof TableUpload upload ? upload.id() : value);
        }
      }
    }
  }

  private static void bindText(
      Statement statement,
      int index,
      PostgresqlObjectId type,
      Class<?> nullType,
      @Nullable Object value) {
    if (value == null) {
      statement.bindNull(index, nullType);
    } else {
      statement.bind(index, Parameters.in(type, Literals.of(value)));
    }
  }
}
