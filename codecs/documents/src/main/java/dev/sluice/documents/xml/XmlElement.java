package dev.sluice.documents.xml;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Binds a property to a child element. The element of a list, or of a type with subtypes, wraps one
 * element for each item.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.RECORD_COMPONENT, ElementType.FIELD, ElementType.METHOD})
public @interface XmlElement {
  /** The name; by default that of the property. */
  String value() default "";

  /** The namespace; by default that of the enclosing element. */
  String namespace() default "";

  /** The name of each item of a list; by default that of its class, or {@code item} for a value. */
  String item() default "";

  /** Whether the items stand in the parent with no wrapper. {@link #value} then names them. */
  boolean inline() default false;

  /** The fewest items in a list. For any other property, 1 makes it required. */
  int min() default 0;

  /** The most items in a list. */
  int max() default Integer.MAX_VALUE;

  /** Whether null is written as {@code xsi:nil} rather than left out. Reading takes either form. */
  boolean nil() default false;

  /** Whether a value is written as CDATA. Reading takes either form. */
  boolean cdata() default false;
}
