package dev.sluice.generator.output;

import static java.util.Objects.requireNonNull;

import dev.sluice.generator.domain.Attribute;
import dev.sluice.generator.domain.Enumeration;
import dev.sluice.generator.domain.Route;
import dev.sluice.mapping.Kind;
import java.util.List;
import java.util.Locale;
import java.util.UUID;
import javax.xml.XMLConstants;
import org.jspecify.annotations.Nullable;

/**
 * Writes the XML Schema of a route. {@link Xml#xsd} cannot, as the classes are yet to be compiled.
 */
final class RouteXsd {
  private static final String ANY_NUMBER = " minOccurs=\"0\" maxOccurs=\"unbounded\"";

  private final StringBuilder out = new StringBuilder();
  private int depth;

  private RouteXsd() {}

  static String of(Route route) {
    RouteXsd xsd = new RouteXsd();
    xsd.tag(
        "schema",
        " xmlns:xs=\"" + XMLConstants.W3C_XML_SCHEMA_NS_URI + "\"",
        () ->
            xsd.declare(
                "element",
                route.name(),
                "",
                route.comment(),
                () ->
                    xsd.sequence(
                        () ->
                            route
                                .steps()
                                .forEach(
                                    step ->
                                        xsd.declare(
                                            "element",
                                            step.name(),
                                            step.many() ? ANY_NUMBER : "",
                                            step.comment(),
                                            () -> xsd.one(step))))));
    return xsd.out.toString();
  }

  /** An object is its element's own content, unless a child must tell its class. */
  private void one(Route.Step step) {
    if (step.variants().size() == 1) {
      object(step, step.variants().get(0));
    } else {
      choice(step, "");
    }
  }

  private void choice(Route.Step step, String occurs) {
    tag(
        "complexType",
        "",
        () ->
            tag(
                "choice",
                occurs,
                () ->
                    step.variants()
                        .forEach(
                            variant ->
                                declare(
                                    "element",
                                    variant.entity().name,
                                    "",
                                    variant.entity().comment,
                                    () -> object(step, variant)))));
  }

  private void object(Route.Step step, Route.Variant variant) {
    List<Route.Slot> slots = Route.slots(step, variant);
    tag(
        "complexType",
        "",
        () -> {
          tag(
              "sequence",
              "",
              () -> slots.stream().filter(slot -> !slot.isAttribute()).forEach(this::element));
          slots.stream()
              .filter(Route.Slot::isAttribute)
              .forEach(
                  slot ->
                      single(
                          "attribute",
                          slot.name(),
                          slot.required() ? " use=\"required\"" : "",
                          requireNonNull(slot.value()),
                          requireNonNull(slot.value()).comment));
        });
  }

  private void element(Route.Slot slot) {
    String occurs =
        (slot.required() ? "" : " minOccurs=\"0\"") + (slot.nil() ? " nillable=\"true\"" : "");
    Route.Step step = slot.step();
    Attribute value = slot.value();
    if (step != null) {
      declare(
          "element",
          slot.name(),
          occurs,
          step.comment(),
          step.many() ? () -> choice(step, ANY_NUMBER) : () -> one(step));
    } else if (requireNonNull(value).form.sqlType().array()) {
      declare(
          "element",
          slot.name(),
          occurs,
          value.comment,
          () ->
              sequence(
                  () -> single("element", "item", ANY_NUMBER + " nillable=\"true\"", value, null)));
    } else {
      single("element", slot.name(), occurs, value, value.comment);
    }
  }

  private void single(
      String sort, String name, String occurs, Attribute value, @Nullable String comment) {
    String base = "\"xs:" + base(value.form.kind()) + "\"";
    Enumeration enumeration = value.form.enumeration();
    List<String> facets =
        enumeration != null
            ? enumeration.options().stream()
                .map(
                    option ->
                        "enumeration value=\""
                            + Prose.markup(option.code()).replace("\"", "&quot;")
                            + "\"")
                .toList()
            : value.length > 0 ? List.of("maxLength value=\"" + value.length + "\"") : List.of();
    if (facets.isEmpty()) {
      declare(sort, name, " type=" + base + occurs, comment, () -> {});
    } else {
      declare(
          sort,
          name,
          occurs,
          comment,
          () ->
              tag(
                  "simpleType",
                  "",
                  () ->
                      tag(
                          "restriction",
                          " base=" + base,
                          () -> facets.forEach(facet -> line("<xs:" + facet + "/>")))));
    }
  }

  private void sequence(Runnable content) {
    tag("complexType", "", () -> tag("sequence", "", content));
  }

  private void declare(
      String sort, String name, String attributes, @Nullable String comment, Runnable content) {
    tag(
        sort,
        " name=\"" + name + "\"" + attributes,
        () -> {
          if (comment != null) {
            line(
                "<xs:annotation><xs:documentation>"
                    + Prose.markup(comment)
                    + "</xs:documentation></xs:annotation>");
          }
          content.run();
        });
  }

  private void tag(String name, String attributes, Runnable content) {
    line("<xs:" + name + attributes + ">");
    int start = out.length();
    depth++;
    content.run();
    depth--;
    if (out.length() == start) {
      out.insert(start - ">\n".length(), '/');
    } else {
      line("</xs:" + name + ">");
    }
  }

  private void line(String text) {
    out.append("  ".repeat(depth)).append(text).append('\n');
  }

  private static String base(Kind kind) {
    return switch (kind) {
      case BOOLEAN, DOUBLE, DECIMAL, DATE, TIME, DURATION -> kind.name().toLowerCase(Locale.ROOT);
      case SMALLINT -> "short";
      case INTEGER -> "int";
      case BIGINT -> "long";
      case REAL -> "float";
      case TEXT, JSON, UUID -> "string";
      case INSTANT, DATE_TIME -> "dateTime";
      case BYTES, BLOB -> "base64Binary";
    };
  }
}
