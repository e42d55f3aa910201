package dev.sluice.mapping;

import dev.sluice.annotation.Machinery;
import java.lang.annotation.Annotation;
import java.lang.reflect.Executable;
import java.util.Optional;

/**
 * Reads the mapping annotations of another library. What it says overrides convention, and gives
 * way to Sluice's own annotations and to a {@link Mapping}. Add one with {@link
 * Mappings#withAnnotations}.
 */
@FunctionalInterface
@Machinery
public interface AnnotationReader {
  /**
   * Describes a property as one of its annotations asks.
   *
   * @return whether this reader knows the annotation
   */
  boolean read(Annotation annotation, PropertyOptions property);

  /** The table that a class's annotations name. An empty name stands for the conventional one. */
  default Optional<TableName> table(Class<?> type) {
    return Optional.empty();
  }

  /**
   * Whether a constructor or a static method is marked as the one that makes its class's objects.
   */
  default boolean isCreator(Executable candidate) {
    return false;
  }
}
