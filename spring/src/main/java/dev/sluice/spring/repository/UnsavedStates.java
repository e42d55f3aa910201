package dev.sluice.spring.repository;

import dev.sluice.mapping.Model;
import dev.sluice.mapping.Property;
import dev.sluice.mapping.internal.frameworks.Frameworks;
import java.lang.ref.WeakReference;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;

/**
 * What mutable objects held before a save gave them keys and versions. One that kept the key of a
 * row that was rolled back would pass for stored, and saving it again would store nothing.
 */
final class UnsavedStates<T> {
  /** The object is held weakly, so that a long source need not fit in memory. */
  private record State<T>(WeakReference<T> object, T copy) {}

  private final Model<T> model;
  private final List<Property> supplied;
  private final Deque<State<T>> latestFirst = new ArrayDeque<>();

  UnsavedStates(Model<T> model, List<Property> supplied) {
    this.model = model;
    this.supplied = supplied;
  }

  synchronized void note(List<T> objects) {
    if (!model.type().isRecord()) {
      latestFirst.removeIf(state -> state.object.refersTo(null));
      for (T object : objects) {
        latestFirst.push(new State<>(new WeakReference<>(object), model.copy(object, Map.of())));
      }
    }
  }

  synchronized void restore() {
    for (State<T> state : latestFirst) {
      T object = state.object.get();
      if (object != null) {
        Frameworks.taking(model, object, state.copy, supplied);
      }
    }
  }
}
