package dev.sluice.documents.xml.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import dev.sluice.documents.xml.RelationStyle;
import dev.sluice.mapping.Kind;
import dev.sluice.mapping.Property;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import javax.xml.XMLConstants;
import javax.xml.namespace.QName;

/** Describes what is written as an XML Schema of one namespace; any other is left open. */
public final class Xsd {
  private final List<Choice> records;
  private final XmlOptions options;
  private final String namespace;
  private final Markup out = new Markup(UTF_8, true);
  private final Map<Content, String> names = new HashMap<>();
  private final Deque<Content> undefined = new ArrayDeque<>();

  public Xsd(List<Choice> records, XmlOptions options) {
    this.records = records;
    this.options = options;
    this.namespace = records.get(0).name.getNamespaceURI();
  }

  public String text() {
    out.start("xs:schema").attribute("xmlns:xs", XMLConstants.W3C_XML_SCHEMA_NS_URI);
    if (!namespace.isEmpty()) {
      out.attribute("xmlns", namespace).attribute("targetNamespace", namespace);
    }
    out.attribute("elementFormDefault", "qualified");
    root();
    records.stream()
        .filter(record -> isOurs(record.name) && !record.name.getLocalPart().equals(options.root))
        .forEach(record -> element(record, false).end());
    while (!undefined.isEmpty()) {
      define(undefined.remove());
    }
    return out.end().text();
  }

  private void root() {
    List<Choice> children = new ArrayList<>(records);
    if (options.style == RelationStyle.FLAT) {
      Reference.reachable(records).values().stream()
          .map(Reference::target)
          .filter(related -> records.stream().noneMatch(record -> record.content == related))
          .forEach(related -> children.add(related.asChoice()));
    }
    out.start("xs:element").attribute("name", options.root).start("xs:complexType");
    choice(children, 0, Integer.MAX_VALUE, false);
    out.end().end();
  }

  private void define(Content content) {
    out.start(content instanceof Scalar ? "xs:simpleType" : "xs:complexType")
        .attribute("name", typeOf(content));
    if (content instanceof Scalar scalar) {
      out.start("xs:restriction").attribute("base", scalar.xsdType());
      if (scalar.kind() != Kind.BOOLEAN) {
        scalar
            .allowed()
            .forEach(text -> out.start("xs:enumeration").attribute("value", text).end());
      }
      out.end();
    } else if (content instanceof Reference reference) {
      for (Property part : reference.key()) {
        attribute(part.name(), Scalar.of(part.type().kind())).attribute("use", "required").end();
      }
    } else if (content instanceof Binding binding) {
      members(binding);
    }
    out.end();
  }

  private void members(Binding binding) {
    if (binding.text != null) {
      out.start("xs:simpleContent")
          .start("xs:extension")
          .attribute("base", typeOf(binding.text.scalar()));
      attributes(binding);
      out.end().end();
    } else {
      out.start("xs:sequence");
      written(binding, Slot.Form.ELEMENT).forEach(this::elements);
      out.end();
      attributes(binding);
    }
  }

  private void elements(Slot slot) {
    int least = slot.isRequired() && slot.defaultValue == null ? 1 : 0;
    if (slot.isSingleValue() && isOurs(slot.name)) {
      withDefault(
              element(slot.choices.get(0), slot.nil || options.namesAll)
                  .attribute("minOccurs", "" + least),
              slot)
          .end();
    } else if (!slot.wrapped) {
      choice(slot.choices, slot.many ? slot.min : least, slot.max, slot.many || slot.nil);
    } else if (isOurs(slot.name)) {
      out.start("xs:element")
          .attribute("name", slot.name.getLocalPart())
          .attribute("minOccurs", "" + least);
      nillable(slot.nil || options.namesAll).start("xs:complexType");
      choice(slot.choices, slot.min, slot.max, slot.many);
      out.end().end();
    } else {
      choice(List.of(new Choice(slot.name, slot.choices.get(0).content)), least, 1, false);
    }
  }

  private void choice(List<Choice> choices, int min, int max, boolean nil) {
    out.start("xs:choice").attribute("minOccurs", "" + min);
    out.attribute("maxOccurs", max == Integer.MAX_VALUE ? "unbounded" : "" + max);
    choices.stream()
        .filter(choice -> isOurs(choice.name))
        .forEach(choice -> element(choice, nil).end());
    anyOf("xs:any", choices.stream().map(choice -> choice.name).filter(name -> !isOurs(name)));
    out.end();
  }

  private Markup element(Choice choice, boolean nil) {
    out.start("xs:element")
        .attribute("name", choice.name.getLocalPart())
        .attribute("type", typeOf(choice.content));
    return nillable(nil || (choice.content instanceof Binding binding && binding.text != null));
  }

  private void attributes(Binding binding) {
    List<QName> qualified = new ArrayList<>();
    for (Slot slot : written(binding, Slot.Form.ATTRIBUTE)) {
      if (slot.name.getNamespaceURI().isEmpty()) {
        attribute(slot.name.getLocalPart(), slot.scalar());
        boolean required = slot.isRequired() && slot.defaultValue == null;
        withDefault(out.attribute("use", required ? "required" : "optional"), slot).end();
      } else {
        qualified.add(slot.name);
      }
    }
    anyOf("xs:anyAttribute", qualified.stream());
  }

  private Markup attribute(String name, Scalar scalar) {
    return out.start("xs:attribute").attribute("name", name).attribute("type", typeOf(scalar));
  }

  private void anyOf(String wildcard, Stream<QName> foreign) {
    String namespaces = foreign.map(QName::getNamespaceURI).distinct().collect(joining(" "));
    if (!namespaces.isEmpty()) {
      out.start(wildcard)
          .attribute("namespace", namespaces)
          .attribute("processContents", "skip")
          .end();
    }
  }

  private Markup nillable(boolean nil) {
    return nil ? out.attribute("nillable", "true") : out;
  }

  private static Markup withDefault(Markup declaration, Slot slot) {
    return slot.defaultValue == null
        ? declaration
        : declaration.attribute("default", slot.scalar().format(slot.defaultValue));
  }

  private List<Slot> written(Binding binding, Slot.Form form) {
    return binding.slots.stream()
        .filter(slot -> slot.form == form && !options.omits(binding, slot))
        .toList();
  }

  private boolean isOurs(QName name) {
    return XmlNames.namespace(name, namespace).equals(namespace);
  }

  private String typeOf(Content content) {
    if (content instanceof Scalar scalar && scalar.allowed().isEmpty()) {
      return scalar.xsdType();
    }
    String name = names.get(content);
    if (name == null) {
      String stem =
          content instanceof Binding binding
              ? binding.name.getLocalPart()
              : content instanceof Reference reference
                  ? reference.target().name.getLocalPart() + Reference.SUFFIX
                  : "Values";
      name = names.containsValue(stem) ? stem + "." + names.size() : stem;
      names.put(content, name);
      undefined.add(content);
    }
    return name;
  }
}
