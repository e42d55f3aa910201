package dev.sluice.documents.xml.internal;

import dev.sluice.documents.internal.values.PlainText;
import dev.sluice.documents.xml.XmlAttribute;
import dev.sluice.documents.xml.XmlElement;
import dev.sluice.documents.xml.XmlText;
import dev.sluice.documents.xml.XmlType;
import dev.sluice.documents.xml.XmlValues;
import dev.sluice.error.MappingException;
import dev.sluice.mapping.Kind;
import dev.sluice.mapping.Mappings;
import dev.sluice.mapping.Outline;
import dev.sluice.mapping.Property;
import dev.sluice.mapping.Relation;
import dev.sluice.mapping.ValueType;
import java.lang.annotation.Annotation;
import java.lang.reflect.Modifier;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.lang.reflect.WildcardType;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import javax.xml.namespace.QName;
import org.jspecify.annotations.Nullable;

/** Works out the binding of a class, and of all the classes that it holds. */
public final class ClassBinder {
  private final Mappings mappings;
  private final Map<Class<?>, Binding> known = new HashMap<>();

  public ClassBinder(Mappings mappings) {
    this.mappings = mappings;
  }

  /** An element for each concrete class at or beneath a type. */
  public List<Choice> choices(Class<?> type) {
    if (type == Object[].class) {
      return List.of(fill(new Binding(Outline.of(type, mappings), new QName("row"))).asChoice());
    } else if (type.getName().startsWith("java.")
        || type.isArray()
        || type.isEnum()
        || type.isPrimitive()) {
      throw new MappingException(
          type.getSimpleName()
              + " cannot be bound to XML. Use a record, a class of your own or a List, or give it a Converter.");
    }
    List<Choice> choices =
        withSubtypes(type)
            .distinct()
            .filter(each -> !Modifier.isAbstract(each.getModifiers()))
            .map(each -> binding(each).asChoice())
            .toList();
    if (choices.isEmpty()) {
      throw new MappingException(
          type.getSimpleName() + " is abstract. Seal it, or list its subtypes in @Inheritance.");
    }
    return choices;
  }

  private Stream<Class<?>> withSubtypes(Class<?> type) {
    return Stream.concat(
        Stream.of(type), Outline.subtypes(type, mappings).stream().flatMap(this::withSubtypes));
  }

  private static QName nameOf(Class<?> type) {
    XmlType named = type.getAnnotation(XmlType.class);
    String name = type.getSimpleName();
    return named == null ? name("", "", name) : name(named.namespace(), named.value(), name);
  }

  private static QName name(String namespace, String given, String javaName) {
    return new QName(namespace, XmlNames.valid(XmlNames.or(given, javaName), javaName));
  }

  private Binding binding(Class<?> type) {
    Binding binding = known.get(type);
    if (binding == null) {
      // Filed before it is filled, because a class may hold itself.
      binding = new Binding(Outline.of(type, mappings), nameOf(type));
      known.put(type, binding);
      fill(binding);
    }
    return binding;
  }

  private Binding fill(Binding binding) {
    List<Outline.Part> parts = binding.outline.parts();
    boolean hasText = parts.stream().anyMatch(part -> find(part, XmlText.class) != null);
    parts.forEach(part -> binding.slots.add(slot(binding, part, rules(binding, part, hasText))));
    binding.index();
    return binding;
  }

  private static Slot.Rules rules(Binding owner, Outline.Part part, boolean besideText) {
    XmlElement element = find(part, XmlElement.class);
    if (element != null) {
      return new Slot.Rules(
          Slot.Form.ELEMENT,
          name(element.namespace(), element.value(), part.name()),
          XmlNames.or(element.item(), element.inline() ? element.value() : ""),
          element.inline(),
          element.min(),
          element.max(),
          element.nil(),
          element.cdata());
    }
    XmlAttribute attribute = find(part, XmlAttribute.class);
    XmlText text = find(part, XmlText.class);
    return new Slot.Rules(
        text != null
            ? Slot.Form.TEXT
            : attribute != null || besideText ? Slot.Form.ATTRIBUTE : Slot.Form.ELEMENT,
        attribute == null
            ? name(
                "",
                owner.type() == Object[].class ? XmlNames.ofColumn(part.name()) : "",
                part.name())
            : name(attribute.namespace(), attribute.value(), part.name()),
        "",
        false,
        0,
        Integer.MAX_VALUE,
        false,
        text != null && text.cdata());
  }

  private Slot slot(Binding owner, Outline.Part part, Slot.Rules rules) {
    boolean many = Slot.isMany(part);
    ValueType stored = part.valueType();
    if (stored != null) {
      String unnamed = many && !rules.inline() ? "item" : rules.name().getLocalPart();
      QName name = name(rules.name().getNamespaceURI(), many ? rules.item() : "", unnamed);
      Choice value = new Choice(name, scalar(part, stored, rules.cdata()));
      return new Slot(owner, part, null, rules, List.of(value), many && !rules.inline());
    }
    List<Choice> objects = objects(owner, part);
    boolean subtyped = objects.size() > 1 || Modifier.isAbstract(itemClass(part).getModifiers());
    List<Choice> choices = new ArrayList<>();
    for (Choice object : objects) {
      QName name = subtyped || many ? object.name : rules.name();
      String namespace = XmlNames.or(rules.name().getNamespaceURI(), object.name.getNamespaceURI());
      choices.add(
          new Choice(
              name(namespace, subtyped ? "" : rules.item(), name.getLocalPart()), object.content));
    }
    Relation relation = part.relation() ? mappings.model(owner.type()).relation(part.name()) : null;
    if (relation != null) {
      choices.addAll(references(relation, choices));
    }
    return new Slot(owner, part, relation, rules, choices, (many || subtyped) && !rules.inline());
  }

  private List<Choice> objects(Binding owner, Outline.Part part) {
    Outline embedded = part.embedded();
    try {
      return embedded == null
          ? choices(itemClass(part))
          : List.of(fill(new Binding(embedded, nameOf(embedded.type()))).asChoice());
    } catch (MappingException e) {
      throw new MappingException(
          owner.type().getSimpleName() + "." + part.name() + ": " + e.getMessage(), e);
    }
  }

  private static List<Choice> references(Relation relation, List<Choice> objects) {
    boolean referredTo = relation.type() == Relation.Type.BELONGS_TO || relation.link().isPresent();
    List<Property> key = referredTo ? relation.targetKey() : relation.target().key();
    return objects.stream()
        .filter(object -> !key.isEmpty())
        .map(
            object ->
                new Choice(
                    new QName(
                        object.name.getNamespaceURI(),
                        object.name.getLocalPart() + Reference.SUFFIX),
                    new Reference((Binding) object.content, key, relation.target().key())))
        .toList();
  }

  private Scalar scalar(Outline.Part part, ValueType stored, boolean cdata) {
    Scalar plain = Scalar.of(stored.sqlType().kind());
    XmlValues listed = find(part, XmlValues.class);
    Stream<@Nullable Object> values =
        listed != null ? Stream.of(listed.value()).map(plain::parse) : constants(part, stored);
    List<String> allowed = new ArrayList<>();
    values.forEach(
        value -> {
          if (value == null) {
            throw new MappingException(
                "The @XmlValues of "
                    + part.name()
                    + " must each be "
                    + PlainText.expected(plain.kind())
                    + ".");
          }
          allowed.add(plain.format(value));
        });
    return new Scalar(plain.kind(), allowed, cdata);
  }

  private Stream<@Nullable Object> constants(Outline.Part part, ValueType stored) {
    Class<?> item = itemClass(part);
    if (!item.isEnum() || stored.sqlType().kind() == Kind.JSON) {
      return Stream.empty();
    }
    ValueType each = stored.javaType() == item ? stored : mappings.valueType(item).orElseThrow();
    boolean convertedWhole = stored.javaType() != item && !stored.sqlType().array();
    return convertedWhole
        ? Stream.empty()
        : Stream.of(item.getEnumConstants()).map(constant -> each.store(constant, part.name()));
  }

  private static Class<?> itemClass(Outline.Part part) {
    Type type = part.type();
    if (type instanceof ParameterizedType list && Slot.isCollection(list)) {
      type = list.getActualTypeArguments()[0];
    } else if (type instanceof Class<?> array && array.isArray() && part.valueType() != null) {
      type = array.getComponentType();
    }
    if (type instanceof WildcardType wildcard) {
      type = wildcard.getUpperBounds()[0];
    }
    return type instanceof ParameterizedType generic
        ? (Class<?>) generic.getRawType()
        : type instanceof Class<?> exact ? exact : Object.class;
  }

  private static <A extends Annotation> @Nullable A find(Outline.Part part, Class<A> type) {
    return part.annotations().stream()
        .filter(type::isInstance)
        .map(type::cast)
        .findFirst()
        .orElse(null);
  }
}
