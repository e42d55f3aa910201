package dev.sluice.read.internal;

import dev.sluice.dialect.Sql;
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

  Sql build() {
    return new Sql(text.toString(), parameters);
  }
}
