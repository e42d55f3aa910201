package dev.sluice.mapping.internal.members;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** The collections that a property can be. */
public final class Containers {
  private Containers() {}

  public static boolean isOne(Class<?> type) {
    return type == List.class || type == Set.class;
  }

  /** A new one of that type, which can be changed and keeps the order of its elements. */
  public static Collection<Object> of(Class<?> type, Collection<?> elements) {
    return type == Set.class ? new LinkedHashSet<>(elements) : new ArrayList<>(elements);
  }
}
