package dev.sluice.mapping;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/** Describes the column of a property. Without it, {@code unitPrice} is {@code unit_price}. */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.RECORD_COMPONENT, ElementType.FIELD, ElementType.METHOD})
public @interface Column {
  /** The column's name; empty for the conventional one. */
  String value() default "";

  /** The most characters that a text column holds; 0 for no limit. */
  int length() default 0;

  /** The digits of a decimal column; 0 for no limit. */
  int precision() default 0;

  /** How many of the {@link #precision} digits follow the point. */
  int scale() default 0;

  /** Whether the column is {@code NOT NULL}. Keys and primitives always are. */
  boolean required() default false;

  /** Its default, as the text of the stored value: a number, an ISO 8601 time, an enum's name. */
  String[] defaultValue() default {};

  /** Its default as an SQL expression, such as {@code current_timestamp}. */
  String defaultSql() default "";

  /**
   * Whether a null property is left to the database. An insert then gives the column its default,
   * and an update leaves it as it is.
   */
  boolean defaultWhenNull() default false;

  /** Its comment in the database. */
  String comment() default "";

  /** The name that it had, from which a migration renames it. */
  String formerly() default "";
}
