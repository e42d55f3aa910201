package dev.sluice.table.rows;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dev.sluice.dialect.Row;
import dev.sluice.dialect.Syntax;
import dev.sluice.mapping.Binary;
import dev.sluice.mapping.Kind;
import dev.sluice.mapping.Model;
import dev.sluice.mapping.Property;
import dev.sluice.mapping.SqlType;
import dev.sluice.table.StoreEnvironment;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Some columns of a table as a select list, and the reading of them back as stored values. */
public final class SelectList {
  private static final SqlType LENGTH = SqlType.of(Kind.BIGINT);

  private final StoreEnvironment environment;
  private final Model<?> model;
  private final List<Property> selected;
  private final SqlType[] types;
  private final boolean hasBinary;
  private final String sql;

  /** The key follows the properties if a {@link Binary} among them needs it for its handle. */
  public SelectList(StoreEnvironment environment, Model<?> model, List<Property> properties) {
    this.environment = environment;
    this.model = model;
    this.hasBinary = !model.key().isEmpty() && properties.stream().anyMatch(Property::isBinary);
    this.selected =
        Stream.concat(
                properties.stream(),
                model.key().stream().filter(part -> hasBinary && !properties.contains(part)))
            .toList();
    this.types =
        selected.stream()
            .map(property -> isHandle(property) ? LENGTH : property.type())
            .toArray(SqlType[]::new);
    this.sql = selected.stream().map(this::expression).collect(joining(", "));
  }

  public String sql() {
    return sql;
  }

  /** What it selects, which may be more than it was asked to. */
  public List<Property> properties() {
    return selected;
  }

  /** The SQL of each column. */
  public List<String> expressions() {
    return selected.stream().map(this::expression).toList();
  }

  /** How many columns it selects. */
  public int width() {
    return types.length;
  }

  /** The stored values, in the order of the properties. */
  public @Nullable Object[] read(Row row) {
    @Nullable Object[] values = new Object[types.length];
    for (int i = 0; i < values.length; i++) {
      values[i] = row.get(i, types[i]);
    }
    if (hasBinary) {
      attachHandles(values);
    }
    return values;
  }

  /** The position in its array of the key that gave a row of a {@link Syntax#lookup}. */
  public int position(Row row) {
    return position(row, types.length);
  }

  /** As above, for a row of that many cells. */
  public static int position(Row row, int width) {
    return ((Number) requireNonNull(row.get(width, LENGTH))).intValue() - 1;
  }

  private String expression(Property property) {
    String column = environment.syntax().column(property);
    return isHandle(property) ? "OCTET_LENGTH(" + column + ")" : column;
  }

  /** Without a key there is no way back to a row, so there the content comes with it. */
  private boolean isHandle(Property property) {
    return hasBinary && property.isBinary();
  }

  private void attachHandles(@Nullable Object[] values) {
    List<Object> key =
        model.key().stream()
            .map(part -> requireNonNull(part.store(part.load(values[selected.indexOf(part)]))))
            .toList();
    for (int i = 0; i < values.length; i++) {
      if (selected.get(i).isBinary() && values[i] instanceof Number length) {
        values[i] =
            Binary.from(
                new StoredContent(environment, model, selected.get(i), key, length.longValue()));
      }
    }
  }
}
