package dev.sluice.mapping;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Stores a sealed interface or a class hierarchy in one table, with a column that says which class
 * each row is.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.TYPE)
public @interface Inheritance {
  /** The discriminator column. */
  String column() default "type";

  /** The subclasses, where the hierarchy is not sealed. */
  Class<?>[] subtypes() default {};
}
