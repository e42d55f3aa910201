package dev.sluice.generator.model;

import dev.sluice.generator.domain.TypeNames;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/**
 * An element of the model file. Of its attributes, {@code !} marks one that must be there, {@code
 * *} one that an including file may override, and {@code +} one that it adds to. The first names
 * it.
 */
@SuppressWarnings("ImmutableEnumChecker") // Its collections are unmodifiable.
enum Tag {
  FAMILY(
      "Family", "name! namespace* tablespace", "Include Class Relationship Enumeration XMLSchema"),
  INCLUDE("Include", "file!", ""),
  CLASS(
      "Class",
      "name! extends* abstract* discriminator* implements+ tablespace* table* existing",
      "Attribute Method Key"),
  ATTRIBUTE("Attribute", "name! type! mandatory* persistent* size* precision* column*", ""),
  METHOD("Method", "name! type abstract* throws+ deprecated*", "Parameter"),
  PARAMETER("Parameter", "name! type!", ""),
  KEY("Key", "name! primary disabled*", "Member"),
  MEMBER("Member", "name! disabled*", ""),
  RELATIONSHIP("Relationship", "name!", "Reference"),
  REFERENCE("Reference", "name! toObject! multiplicity*! owned* navigable* key*", ""),
  ENUMERATION("Enumeration", "name! type size*", "Option"),
  OPTION("Option", "code! display*", ""),
  XML_SCHEMA("XMLSchema", "name!", "Element"),
  ELEMENT(
      "Element",
      "asMember! class collection* key* attributes* keyOnly* flatten* failIfNotLoaded* coerceToNotSet* checkDb*",
      "Element");

  /** What an attribute means when it is absent, where an including file may not change that. */
  static final Map<String, String> FIXED_DEFAULTS = Map.of("primary", "false");

  final String spelling;
  final List<String> children;
  private final Map<String, String> marks;

  Tag(String spelling, String attributes, String children) {
    Map<String, String> all = new LinkedHashMap<>();
    TypeNames.split(attributes + " comment")
        .forEach(each -> all.put(each.replaceAll("\\W", ""), each.replaceAll("\\w", "")));
    this.spelling = spelling;
    this.children = TypeNames.split(children);
    this.marks = Collections.unmodifiableMap(all);
  }

  static Tag spelled(String spelling) {
    return Stream.of(values())
        .filter(tag -> tag.spelling.equals(spelling))
        .findFirst()
        .orElseThrow();
  }

  Set<String> attributes() {
    return marks.keySet();
  }

  String identity() {
    return attributes().iterator().next();
  }

  boolean requires(String attribute) {
    return has(attribute, "!");
  }

  boolean mayOverride(String attribute) {
    return has(attribute, "*");
  }

  boolean adds(String attribute) {
    return has(attribute, "+");
  }

  private boolean has(String attribute, String mark) {
    return marks.getOrDefault(attribute, "").contains(mark);
  }
}
