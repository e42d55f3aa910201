package dev.sluice.spring;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/** Gives a repository method its SQL, whose {@code :name} parameters are the method's. */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.METHOD)
public @interface SqlQuery {
  /** The statement. */
  String value();

  /** Whether the result is the number of rows changed, or as a {@code Boolean} whether any was. */
  boolean modifying() default false;
}
