package dev.sluice.mapping;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/** Names the table or view of a class. Without it, {@code InvoiceLine} is {@code invoice_line}. */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.TYPE)
public @interface Table {
  /** The table's name; empty for the conventional one. */
  String value() default "";

  /** The schema; empty for the connection's own. */
  String schema() default "";

  /** Whether this is a view, which {@code schema().create} leaves alone. */
  boolean view() default false;

  /** Its comment in the database. */
  String comment() default "";

  /** The name that it had, from which a migration renames it. */
  String formerly() default "";
}
