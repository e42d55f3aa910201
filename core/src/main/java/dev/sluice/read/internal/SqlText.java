package dev.sluice.read.internal;

import dev.sluice.dialect.Sql;
import dev.sluice.error.InvalidInputException;
import dev.sluice.mapping.Property;
import dev.sluice.mapping.SqlType;
import dev.sluice.table.Engine;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A statement being written, and the values bound so far. */
final class SqlText {
  private final Engine engine;
  private final StringBuilder text = new StringBuilder(128);
  private final List<Sql.Parameter> parameters = new ArrayList<>();

  SqlText(Engine engine) {
    this.engine = engine;
  }

  Engine engine() {
    return engine;
  }

  SqlText add(String sql) {
    text.append(sql);
    return this;
  }

  /** Binds a stored value and gives its marker, without adding it to the text. */
  String marker(Object subject, @Nullable SqlType type, @Nullable Object value) {
    parameters.add(new Sql.Parameter(type, engine.accepted(subject, value)));
    return type == null ? "$" + parameters.size() : engine.syntax().marker(parameters.size(), type);
  }

  SqlText bind(Property property, @Nullable Object stored) {
    return add(marker(property, property.type(), stored));
  }

  /** That an expression is one of some stored values, without adding that to the text. */
  String in(Object subject, String operand, SqlType type, List<?> values) {
    return engine
        .syntax()
        .in(
            operand,
            type,
            values,
            parameter -> {
              marker(subject, parameter.type(), parameter.value());
              return parameters.size();
            });
  }

  int length() {
    return text.length();
  }

  /** Takes back the text from that offset on. Its values stay bound. */
  String cut(int start) {
    String end = text.substring(start);
    text.setLength(start);
    return end;
  }

  Sql build() {
    int limit = engine.syntax().parameterLimit();
    if (parameters.size() > limit) {
      throw new InvalidInputException(
          "The statement has "
              + parameters.size()
              + " parameters, and the database takes "
              + limit
              + ". Bind many values as one collection of one type that is the whole list of an 'in (:name)', or split the work.");
    }
    return new Sql(text.toString(), parameters);
  }
}
