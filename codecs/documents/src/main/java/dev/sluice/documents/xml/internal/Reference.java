package dev.sluice.documents.xml.internal;

import dev.sluice.documents.internal.values.PlainText;
import dev.sluice.mapping.Property;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** An element that stands for a related object, with the parts of its key as attributes. */
record Reference(Binding target, List<Property> key, List<Property> primaryKey) implements Content {
  /** No Java name has a dot, so no property's element is mistaken for a reference. */
  static final String SUFFIX = ".ref";

  /** Equal for any two copies of one row. An object without a key is equal only to itself. */
  Object identity(Object object) {
    List<Object> parts = new ArrayList<>(List.of(target.type()));
    for (Property part : primaryKey.isEmpty() ? key : primaryKey) {
      Object stored = part.storedIn(object);
      if (stored == null) {
        return new Instance(object);
      }
      parts.add(PlainText.format(stored));
    }
    return parts;
  }

  /** Every reference that may be met in these elements or beneath them, one for each class. */
  static Map<Class<?>, Reference> reachable(List<Choice> choices) {
    Map<Class<?>, Reference> found = new LinkedHashMap<>();
    collect(choices, new HashSet<>(), found);
    return found;
  }

  private static void collect(
      List<Choice> choices, Set<Binding> seen, Map<Class<?>, Reference> found) {
    for (Choice choice : choices) {
      if (choice.content instanceof Reference reference) {
        found.putIfAbsent(reference.target.type(), reference);
      } else if (choice.content instanceof Binding binding && seen.add(binding)) {
        binding.slots.forEach(slot -> collect(slot.choices, seen, found));
      }
    }
  }

  /** An object that has nothing but these values, which are filed by property name. */
  Object stub(Map<String, @Nullable Object> values) {
    return stub(target, "", values);
  }

  private static Object stub(Binding binding, String prefix, Map<String, @Nullable Object> values) {
    @Nullable Object[] parts = new Object[binding.slots.size()];
    for (Slot slot : binding.slots) {
      String path = prefix + slot.part.name();
      parts[slot.index] =
          slot.choices.get(0).content instanceof Binding embedded
                  && values.keySet().stream().anyMatch(name -> name.startsWith(path + "."))
              ? stub(embedded, path + ".", values)
              : values.get(path);
    }
    return binding.outline.build(parts);
  }

  private record Instance(Object object) {
    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Instance instance && instance.object == object;
    }

    @Override
    public int hashCode() {
      return System.identityHashCode(object);
    }
  }
}
