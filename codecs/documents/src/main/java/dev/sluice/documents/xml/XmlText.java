package dev.sluice.documents.xml;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Binds a single value to the text of its object's element. The other properties are then
 * attributes.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.RECORD_COMPONENT, ElementType.FIELD, ElementType.METHOD})
public @interface XmlText {
  /** Whether it is written as CDATA. Reading takes either form. */
  boolean cdata() default false;
}
