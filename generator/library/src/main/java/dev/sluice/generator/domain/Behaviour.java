package dev.sluice.generator.domain;

import com.palantir.javapoet.ClassName;
import com.palantir.javapoet.TypeName;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A method whose body is the user's.
 *
 * @param body the class with the static method to call, or null if it is abstract
 * @param deprecated the reason, which may be empty; null if it is not deprecated
 */
public record Behaviour(
    String name,
    TypeName result,
    List<Parameter> parameters,
    List<TypeName> thrown,
    @Nullable ClassName body,
    @Nullable String deprecated,
    @Nullable String comment) {
  /** One of its parameters. */
  public record Parameter(String name, TypeName type, @Nullable String comment) {}

  public List<TypeName> parameterTypes() {
    return parameters.stream().map(Parameter::type).toList();
  }
}
