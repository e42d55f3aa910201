package dev.sluice.mapping;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Marks the key, or each part of a composite key. Without it, a property named {@code id} is the
 * key.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.RECORD_COMPONENT, ElementType.FIELD, ElementType.METHOD})
public @interface Id {
  /**
   * Whether this is the part of a composite key that has an identity, in a table that Sluice makes.
   * A part named {@code id} needs no mark.
   */
  boolean generated() default false;
}
