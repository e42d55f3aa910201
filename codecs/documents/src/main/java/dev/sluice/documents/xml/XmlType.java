package dev.sluice.documents.xml;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/** Names the element of a class, where it is a record, an item of a list or a subtype. */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.TYPE)
public @interface XmlType {
  /** The name; by default the simple name of the class. */
  String value() default "";

  /** The namespace; by default that of the enclosing element. */
  String namespace() default "";
}
