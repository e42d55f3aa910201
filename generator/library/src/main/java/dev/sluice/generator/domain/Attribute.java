package dev.sluice.generator.domain;

import com.palantir.javapoet.ClassName;
import com.palantir.javapoet.TypeName;
import dev.sluice.mapping.ColumnType;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A property that holds a value, and its column. */
public final class Attribute {
  public String name;
  public final String column;
  public ValueForm form;

  /** Whether the column is {@code NOT NULL}. */
  public boolean required;

  /** Whether a new object may leave it null, for the database or a tree write to fill in. */
  public boolean filled;

  public boolean identity;
  public boolean defaultWhenNull;
  public boolean persistent = true;
  public int length;
  public int precision;
  public int scale;
  public @Nullable String defaultSql;

  /** The expression of a column that is never written, which may be empty. */
  public @Nullable String computed;

  public @Nullable String nativeEnum;
  public @Nullable ClassName converter;
  public @Nullable String comment;

  public Attribute(String name, String column, ValueForm form) {
    this.name = name;
    this.column = column;
    this.form = form;
  }

  public static List<String> names(List<Attribute> attributes) {
    return attributes.stream().map(each -> each.name).toList();
  }

  public static List<String> columns(List<Attribute> attributes) {
    return attributes.stream().map(each -> each.column).toList();
  }

  public boolean isNullable() {
    return !required || filled;
  }

  /** Its type as a component: a primitive wherever null has no meaning. */
  public TypeName declared() {
    return isNullable() ? form.type() : form.unboxed();
  }

  public ColumnType columnType() {
    return new ColumnType(
        form.sqlType(),
        length == 0 && form.type().equals(TypeName.CHAR.box()) ? 1 : length,
        precision,
        scale);
  }
}
