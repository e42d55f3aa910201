package dev.sluice.mapping;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Marks a {@code List} of the objects that a link table pairs with this one. It is null until it is
 * asked for.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.RECORD_COMPONENT, ElementType.FIELD, ElementType.METHOD})
public @interface ManyToMany {
  /**
   * The link table; by convention both tables' names in alphabetical order, as in {@code
   * playlist_track}.
   */
  String value() default "";

  /** Its columns that hold this object's key; by convention {@code playlist_id}. */
  String[] from() default {};

  /** Its columns that hold the other object's key; by convention {@code track_id}. */
  String[] to() default {};
}
