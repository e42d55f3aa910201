package dev.sluice.mapping;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/** Marks a {@code List} of the objects that refer to this one. It is null until it is asked for. */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.RECORD_COMPONENT, ElementType.FIELD, ElementType.METHOD})
public @interface HasMany {
  /**
   * The child's properties that refer to this object; by convention {@code invoiceId} for an {@code
   * Invoice}.
   */
  String[] value() default {};

  /** The alternate key of this class that they hold, if not its primary key. */
  String[] references() default {};

  /** Whether the child exists only with this object, so that tree writes change and delete it. */
  boolean owned() default true;
}
