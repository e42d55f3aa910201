package dev.sluice.generator.model;

import static java.util.Objects.requireNonNull;

import dev.sluice.error.SluiceException;
import dev.sluice.generator.domain.Findings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Merges a file with all that it builds on. A file that is reached twice counts once. */
final class Includes {
  private final Findings findings;
  private final List<Path> open = new ArrayList<>();

  /** The name by which each real file was first reached. */
  private final Map<Path, Path> names = new HashMap<>();

  /** The files that each one builds on, at any depth. */
  private final Map<Path, Set<Path>> beneath = new HashMap<>();

  private @Nullable Node merged;
  private boolean complete = true;

  private Includes(Findings findings) {
    this.findings = findings;
  }

  /**
   * The whole model, unless a file is missing or unreadable, which would make the rest look wrong.
   */
  static Optional<Node> merge(Path file, Findings findings) throws IOException {
    if (!Files.isRegularFile(file)) {
      throw new SluiceException("The model file " + file + " does not exist.");
    }
    Includes includes = new Includes(findings);
    includes.names.put(file.toRealPath(), file);
    includes.read(file);
    Optional<Node> whole = Optional.ofNullable(includes.merged).filter(root -> includes.complete);
    whole.ifPresent(Includes::check);
    return whole;
  }

  private void read(Path file) throws IOException {
    Set<Path> bases = new HashSet<>();
    beneath.put(file, bases);
    Node root = NodeParser.parse(file, findings).orElse(null);
    if (root == null) {
      complete = false;
      return;
    }
    open.add(file);
    for (Node include : root.children(Tag.INCLUDE)) {
      include(include, bases);
    }
    open.remove(file);
    if (merged == null) {
      merged = root;
    } else {
      merge(merged, root);
    }
  }

  private void include(Node include, Set<Path> bases) throws IOException {
    Path named = include.place.file().resolveSibling(include.name().replace('\\', '/')).normalize();
    if (!Files.isRegularFile(named)) {
      include.fault(
          "names " + named + ", which does not exist. Give the path from this file's folder.");
      complete = false;
      return;
    }
    Path file = names.computeIfAbsent(named.toRealPath(), real -> named);
    if (open.contains(file)) {
      include.fault(
          "closes a ring of includes: "
              + open.subList(open.indexOf(file), open.size())
              + ". Remove one.");
      return;
    } else if (!beneath.containsKey(file)) {
      read(file);
    }
    bases.add(file);
    bases.addAll(requireNonNull(beneath.get(file)));
  }

  private void merge(Node base, Node later) {
    later.values.forEach((attribute, value) -> merge(base, later, attribute, value));
    later.children.forEach(
        (name, child) -> {
          Node known = base.children.putIfAbsent(name, child);
          if (known != null && child.tag != Tag.INCLUDE) {
            merge(known, child);
          }
        });
  }

  private void merge(Node base, Node later, String attribute, Node.Value value) {
    Node.Value old = base.values.get(attribute);
    String was = old == null ? Tag.FIXED_DEFAULTS.get(attribute) : old.text();
    // Each file names and describes its own family.
    boolean own = base.tag == Tag.FAMILY && Set.of("name", "comment").contains(attribute);
    if (was == null || own) {
      base.values.put(attribute, value);
    } else if (old != null && base.tag.adds(attribute)) {
      base.values.put(
          attribute,
          new Node.Value(was + "," + value.text(), value.place(), old.first(), List.of()));
    } else if (old != null && base.tag.mayOverride(attribute)) {
      Set<Path> bases = requireNonNull(beneath.get(value.place().file()));
      List<Place> rivals =
          Stream.concat(
                  old.rivals().stream(),
                  Stream.of(old.place()).filter(place -> !was.equals(value.text())))
              .filter(place -> !bases.contains(place.file()))
              .toList();
      base.values.put(attribute, new Node.Value(value.text(), value.place(), old.first(), rivals));
    } else if (!was.equals(value.text())) {
      later.fault(
          "overrides %s, which is \"%s\" at %s and cannot be overridden. Leave it out, or change it there."
              .formatted(attribute, was, old == null ? base.place : old.place()));
    }
  }

  /** Reports what is still missing or undecided, and drops the elements that cannot be used. */
  private static boolean check(Node node) {
    List<String> missing =
        node.tag.attributes().stream()
            .filter(attribute -> node.tag.requires(attribute) && node.given(attribute) == null)
            .toList();
    missing.forEach(attribute -> node.fault("needs the attribute " + attribute + "."));
    node.values.forEach(
        (attribute, value) ->
            value
                .rivals()
                .forEach(
                    rival ->
                        node.fault(
                            attribute,
                            "has another %s at %s, and neither file builds on the other. Settle it in the file that includes both."
                                .formatted(attribute, rival))));
    node.children.values().removeIf(child -> !check(child) && child.tag != Tag.REFERENCE);
    return missing.isEmpty();
  }
}
