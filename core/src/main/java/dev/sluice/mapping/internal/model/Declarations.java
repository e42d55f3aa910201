package dev.sluice.mapping.internal.model;

import dev.sluice.mapping.AnnotationReader;
import dev.sluice.mapping.Mapping;
import dev.sluice.mapping.internal.values.ValueTypes;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * All that an application has said about its classes.
 *
 * @param inCode what its {@link Mapping}s add to convention and annotations
 */
public record Declarations(
    Map<Class<?>, Consumer<Declaration>> inCode,
    List<AnnotationReader> readers,
    ValueTypes valueTypes) {

  public Declaration of(Class<?> type) {
    Declaration declaration = new Declaration(type, this);
    inCode.getOrDefault(type, unchanged -> {}).accept(declaration);
    return declaration;
  }

  /** The nearest type at or above this one that declares a hierarchy. */
  public Optional<Class<?>> rootOf(Class<?> type) {
    if (of(type).discriminatorColumn != null) {
      return Optional.of(type);
    }
    return Stream.<Class<?>>concat(
            Stream.ofNullable(type.getSuperclass()), Stream.of(type.getInterfaces()))
        .flatMap(parent -> rootOf(parent).stream())
        .findFirst();
  }
}
