package dev.sluice.mapping;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Repeatable;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/** Declares an index over properties of the class. */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.TYPE)
@Repeatable(Index.Several.class)
public @interface Index {
  /** The properties, in index order. One within an embedded value reads {@code address.city}. */
  String[] value();

  /** Whether the properties form an alternate key. */
  boolean unique() default false;

  /** Holds the repeated annotations of one class. */
  @Documented
  @Retention(RetentionPolicy.RUNTIME)
  @Target(ElementType.TYPE)
  @interface Several {
    /** The indexes. */
    Index[] value();
  }
}
