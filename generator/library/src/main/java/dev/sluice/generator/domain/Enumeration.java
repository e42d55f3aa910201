package dev.sluice.generator.domain;

import com.palantir.javapoet.ClassName;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** An enum that is stored by code. */
public record Enumeration(
    ClassName type, ValueForm code, int size, List<Option> options, @Nullable String comment) {
  /** One constant. */
  public record Option(
      String constant, String code, @Nullable String display, @Nullable String comment) {}
}
