package dev.sluice.maven;

import dev.sluice.error.SluiceException;
import dev.sluice.generator.Generator;
import org.jspecify.annotations.Nullable;

/** A {@code <type>} of the configuration: a Java type for some columns, or for an SQL type. */
public final class TypeChoice {
  private @Nullable String column;
  private @Nullable String sqlType;
  private @Nullable String javaType;
  private @Nullable String converter;

  /** For Maven, which sets the fields. */
  public TypeChoice() {}

  void addTo(Generator generator) {
    if (javaType != null && column != null && sqlType == null) {
      generator.columnType(column, javaType, converter);
    } else if (javaType != null && sqlType != null && column == null) {
      generator.sqlType(sqlType, javaType, converter);
    } else {
      throw new SluiceException(
          "A <type> needs a <javaType>, and either a <column> or a <sqlType>.");
    }
  }
}
