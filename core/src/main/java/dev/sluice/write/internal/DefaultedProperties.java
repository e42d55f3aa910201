package dev.sluice.write.internal;

import dev.sluice.mapping.Property;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/** Some properties that a write leaves to the database where they are null. */
final class DefaultedProperties {
  private final List<Property> candidates;
  private final Set<Property> all;

  DefaultedProperties(List<Property> candidates) {
    this.candidates = candidates;
    this.all = Set.copyOf(candidates);
  }

  /** Those that are null in an object. */
  Set<Property> in(Object object) {
    if (candidates.size() < 2) {
      return candidates.isEmpty() || candidates.get(0).valueIn(object) == null ? all : Set.of();
    }
    return candidates.stream()
        .filter(property -> property.valueIn(object) == null)
        .collect(Collectors.toUnmodifiableSet());
  }
}
