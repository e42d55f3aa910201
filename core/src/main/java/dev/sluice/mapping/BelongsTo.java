package dev.sluice.mapping;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Marks the object that this one refers to. It sits beside its foreign key, and is null until it is
 * asked for.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.RECORD_COMPONENT, ElementType.FIELD, ElementType.METHOD})
public @interface BelongsTo {
  /** This class's properties that refer to it; by convention {@code albumId} for {@code album}. */
  String[] value() default {};

  /** The alternate key of the other class that they hold, if not its primary key. */
  String[] references() default {};
}
