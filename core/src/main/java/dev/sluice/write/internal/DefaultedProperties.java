package dev.sluice.write.internal;

import dev.sluice.mapping.Property;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/** Some properties that a write leaves to the database where they are null. */
final class DefaultedProperties {
  private final List<Property> candidates;

  /** Most rows are like the one before, and then need no set of their own. */
  private volatile Set<Property> latest = Set.of();

  DefaultedProperties(List<Property> candidates) {
    this.candidates = candidates;
  }

  /** Those that are null in an object. */
  Set<Property> in(Object object) {
    Set<Property> known = latest;
    for (Property candidate : candidates) {
      if ((candidate.valueIn(object) == null) != known.contains(candidate)) {
        known =
            candidates.stream()
                .filter(property -> property.valueIn(object) == null)
                .collect(Collectors.toUnmodifiableSet());
        latest = known;
        break;
      }
    }
    return known;
  }
}
