package dev.sluice.documents.xml;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/** Binds a single value to an attribute. */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.RECORD_COMPONENT, ElementType.FIELD, ElementType.METHOD})
public @interface XmlAttribute {
  /** The name; by default that of the property. */
  String value() default "";

  /** The namespace; by default none. */
  String namespace() default "";
}
