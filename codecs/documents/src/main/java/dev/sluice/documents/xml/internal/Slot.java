package dev.sluice.documents.xml.internal;

import dev.sluice.documents.xml.XmlAttribute;
import dev.sluice.documents.xml.XmlElement;
import dev.sluice.documents.xml.XmlText;
import dev.sluice.error.MappingException;
import dev.sluice.mapping.Outline;
import dev.sluice.mapping.Relation;
import dev.sluice.mapping.ValueType;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import javax.xml.namespace.QName;
import org.jspecify.annotations.Nullable;

/** One property, and its place in its owner's element. Its items are stored values or objects. */
final class Slot {
  enum Form {
    ELEMENT,
    ATTRIBUTE,
    TEXT
  }

  /** What the annotations of a property come to. */
  record Rules(
      Form form,
      QName name,
      String item,
      boolean inline,
      int min,
      int max,
      boolean nil,
      boolean cdata) {}

  final int index;
  final Outline.Part part;
  final @Nullable Relation relation;
  final Form form;
  final QName name;
  final List<Choice> choices;
  final NameIndex<Choice> items;
  final boolean many;
  final boolean wrapped;
  final int min;
  final int max;

  /** Whether no annotation fixes its form, so that reading takes any likely one. */
  final boolean conventional;

  /** Whether null is written as nil. It must be where leaving it out would mean the default. */
  final boolean nil;

  final @Nullable Object defaultValue;
  private final String subject;

  Slot(
      Binding owner,
      Outline.Part part,
      @Nullable Relation relation,
      Rules rules,
      List<Choice> choices,
      boolean wrapped) {
    this.index = owner.slots.size();
    this.subject = owner.type().getSimpleName() + "." + part.name();
    this.part = part;
    this.relation = relation;
    this.form = rules.form;
    this.name = rules.name;
    this.choices = choices;
    this.items = Choice.index(choices);
    this.many = isMany(part);
    this.wrapped = wrapped;
    this.min = rules.min;
    this.max = many ? rules.max : 1;
    this.conventional =
        part.annotations().stream()
            .noneMatch(
                it ->
                    it instanceof XmlElement
                        || it instanceof XmlAttribute
                        || it instanceof XmlText);
    this.defaultValue = defaultValue();
    this.nil = (rules.nil || defaultValue != null) && (wrapped || !many);
    if (form != Form.ELEMENT && !isSingleValue()) {
      throw new MappingException(subject + " is not a single value, so it must be an element.");
    } else if (min < 0 || max < Math.max(min, 1)) {
      throw new MappingException(subject + " has a min and max that nothing satisfies.");
    }
  }

  static boolean isMany(Outline.Part part) {
    ValueType stored = part.valueType();
    return stored != null ? stored.sqlType().array() : isCollection(part.type());
  }

  static boolean isCollection(Type type) {
    return type instanceof ParameterizedType generic
        && (generic.getRawType() == List.class || generic.getRawType() == Set.class);
  }

  boolean isSingleValue() {
    return !many && part.valueType() != null;
  }

  boolean isRequired() {
    return part.required() || min > 0;
  }

  /** The getter of a field named "isOpen" spells it "open". */
  boolean isNamed(String property) {
    return part.name().equalsIgnoreCase(property) || part.name().equalsIgnoreCase("is" + property);
  }

  Scalar scalar() {
    return (Scalar) choices.get(0).content;
  }

  /** Its value in an object, converted as for a column where it has one. */
  @Nullable Object storedIn(Object owner) {
    Object value = part.getter().apply(owner);
    ValueType stored = part.valueType();
    return stored == null ? value : stored.store(value, subject);
  }

  /** The items in what {@link #storedIn} gave. */
  List<?> itemsOf(Object stored) {
    return !many
        ? List.of(stored)
        : stored instanceof Object[] values
            ? Arrays.asList(values)
            : new ArrayList<>((Collection<?>) stored);
  }

  /** The property's value, from its one item or its list of them. */
  @Nullable Object load(@Nullable Object read) {
    ValueType stored = part.valueType();
    if (stored == null
        && read instanceof List<?> items
        && part.type() instanceof ParameterizedType generic
        && generic.getRawType() == Set.class) {
      Set<?> distinct = new LinkedHashSet<>(items);
      if (distinct.size() < items.size()) {
        throw new MappingException(
            subject + " is a Set, but two of its elements are equal. Declare it as a List.");
      }
      return distinct;
    }
    return stored == null
        ? read
        : stored.load(read instanceof List<?> list ? list.toArray() : read, subject);
  }

  @Override
  public String toString() {
    return subject;
  }

  private @Nullable Object defaultValue() {
    String text = part.defaultValue();
    Object value = text == null || !isSingleValue() ? null : scalar().parse(text);
    if (text != null && value == null) {
      throw new MappingException(subject + " has a default that is not one of its values.");
    }
    return value;
  }
}
