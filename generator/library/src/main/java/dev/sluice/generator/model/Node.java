package dev.sluice.generator.model;

import static java.util.Objects.requireNonNullElse;

import dev.sluice.generator.domain.Findings;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * An element, with all that the files say of it. A value that will not do is reported and ignored.
 */
final class Node {
  /**
   * The value of an attribute.
   *
   * @param first what it was before any file overrode it
   * @param rivals where files that do not build on this one's gave it another value
   */
  record Value(String text, Place place, String first, List<Place> rivals) {}

  final Tag tag;
  final Place place;
  final Map<String, Value> values = new LinkedHashMap<>();

  /** By their tags and names. */
  final Map<String, Node> children = new LinkedHashMap<>();

  private final Findings findings;

  Node(Tag tag, Place place, Findings findings) {
    this.tag = tag;
    this.place = place;
    this.findings = findings;
  }

  String name() {
    return text(tag.identity(), "");
  }

  @Nullable String comment() {
    return text("comment");
  }

  @Nullable String text(String attribute) {
    Value value = values.get(attribute);
    return value == null ? null : value.text;
  }

  String text(String attribute, String otherwise) {
    return requireNonNullElse(text(attribute), otherwise);
  }

  /** As {@link #text}, for an attribute that an empty value takes back. */
  @Nullable String given(String attribute) {
    return text(attribute, "").isEmpty() ? null : text(attribute);
  }

  boolean flag(String attribute, boolean otherwise) {
    String text = text(attribute, String.valueOf(otherwise));
    if (!text.matches("true|false|1|0")) {
      fault(attribute, "has %s=\"%s\". Write true or false.".formatted(attribute, text));
      return otherwise;
    }
    return text.matches("true|1");
  }

  /** It is 0 if it is not given. */
  int number(String attribute) {
    String text = text(attribute, "0");
    if (!text.matches("\\d{1,9}")) {
      fault(attribute, "has %s=\"%s\". Write a whole number.".formatted(attribute, text));
      return 0;
    }
    return Integer.parseInt(text);
  }

  List<Node> children(Tag sort) {
    return children.values().stream().filter(child -> child.tag == sort).toList();
  }

  /** Reports a fault that completes "the element ...". */
  void fault(String predicate) {
    fault("", predicate);
  }

  /** As {@link #fault(String)}, at the line that gave an attribute its value. */
  void fault(String attribute, String predicate) {
    Value value = values.get(attribute);
    findings.fault((value == null ? place : value.place) + ": " + this + " " + predicate);
  }

  @Override
  public String toString() {
    return (tag.spelling + " " + name()).strip();
  }
}
