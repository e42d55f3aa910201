package dev.sluice.documents.xml.internal;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import javax.xml.namespace.QName;
import org.jspecify.annotations.Nullable;

/** Finds what a name stands for: by its exact spelling first, and then loosely. */
final class NameIndex<V> {
  private record Entry<V>(QName name, V value) {}

  private final Map<String, List<Entry<V>>> exact = new HashMap<>();
  private final Map<String, List<Entry<V>>> loose = new HashMap<>();

  /** Adds a name, unless it is taken, and tells whether it did. */
  boolean add(QName name, V value) {
    List<Entry<V>> alike = exact.computeIfAbsent(name.getLocalPart(), key -> new ArrayList<>());
    if (alike.stream().anyMatch(entry -> entry.name.equals(name))) {
      return false;
    }
    Entry<V> entry = new Entry<>(name, value);
    alike.add(entry);
    loose.computeIfAbsent(XmlNames.loose(name.getLocalPart()), key -> new ArrayList<>()).add(entry);
    return true;
  }

  @Nullable V find(QName name, String enclosing) {
    V found = among(exact.get(name.getLocalPart()), name, enclosing);
    return found != null
        ? found
        : among(loose.get(XmlNames.loose(name.getLocalPart())), name, enclosing);
  }

  private @Nullable V among(@Nullable List<Entry<V>> entries, QName name, String enclosing) {
    V found = null;
    for (Entry<V> entry : entries == null ? List.<Entry<V>>of() : entries) {
      if (entry.name.getNamespaceURI().equals(name.getNamespaceURI())) {
        return entry.value;
      } else if (found == null
          && XmlNames.inNamespace(entry.name, name.getNamespaceURI(), enclosing)) {
        found = entry.value;
      }
    }
    return found;
  }
}
