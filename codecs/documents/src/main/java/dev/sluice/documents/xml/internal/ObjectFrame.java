package dev.sluice.documents.xml.internal;

import static java.util.stream.Collectors.joining;

import dev.sluice.mapping.Relation;
import java.util.Arrays;
import java.util.function.Consumer;
import javax.xml.namespace.QName;
import org.jspecify.annotations.Nullable;

/** An element that holds an object, which is checked and built when the element ends. */
final class ObjectFrame implements Frame {
  private final Binding binding;
  private final Tag tag;
  private final boolean strict;
  private final @Nullable Relation via;

  /** Whether it is a record, rather than an object within one. */
  private final boolean isRecord;

  private final Consumer<Object> target;
  private final Items[] items;
  private final StringBuilder text = new StringBuilder(0);
  private boolean anyBound;
  private boolean anyUnknown;
  private boolean strayText;

  ObjectFrame(
      Binding binding,
      Tag tag,
      boolean strict,
      @Nullable Relation via,
      boolean isRecord,
      Consumer<Object> target) {
    this.isRecord = isRecord;
    this.binding = binding;
    this.tag = tag;
    this.strict = strict;
    this.via = via;
    this.target = target;
    this.items = new Items[binding.slots.size()];
    Arrays.setAll(items, i -> new Items(binding.slots.get(i), tag.place()));
    tag.attributes().forEach(this::attribute);
  }

  @Override
  public Frame child(Tag child) {
    Binding.Child found = binding.children.find(child.name(), tag.namespace());
    if (found == null) {
      unknown(child.place(), "element <" + child.name() + ">");
      return SKIPPED;
    }
    anyBound = true;
    Items own = items[found.slot().index];
    Choice choice = found.choice();
    return choice == null ? own.openWrapper(child, strict) : own.open(choice, child, strict);
  }

  @Override
  public void text(String more) {
    if (binding.text != null) {
      text.append(more);
    } else if (!more.isBlank()) {
      unknown(tag.place(), "text");
      strayText = true;
    }
  }

  @Override
  public void end() {
    if (binding.text != null && tag.nil()) {
      items[binding.text.index].addNil(tag.place());
    } else if (binding.text != null) {
      anyBound = true;
      items[binding.text.index].addText(text.toString(), tag.place());
    } else if (strayText && !anyBound && items.length > 0) {
      throw tag.place().fault(name(), "its properties rather than text. Bind text with @XmlText");
    } else if (isRecord && anyUnknown && !anyBound && items.length > 0) {
      throw tag.place()
          .fault(
              name(),
              binding.slots.stream()
                  .map(slot -> slot.name.toString())
                  .collect(
                      joining(
                          ", ",
                          "some of the names ",
                          ". If the records lie deeper, say where with at(...)")));
    }
    @Nullable Object[] values = new Object[items.length];
    for (Items own : items) {
      values[own.slot.index] = own.value(refersToOwner(own.slot));
    }
    target.accept(build(values));
  }

  private void attribute(QName name, String value) {
    Slot slot = binding.attributes.find(name, "");
    if (slot == null) {
      unknown(tag.place(), "attribute " + name);
    } else {
      anyBound = true;
      items[slot.index].addText(value, tag.place());
    }
  }

  private void unknown(Place place, String what) {
    anyUnknown = true;
    if (strict) {
      throw place.fault(name(), "no " + what + ", as no property is bound to it");
    }
  }

  /** Saving a tree sets the foreign key of a child, so a document may leave it out. */
  private boolean refersToOwner(Slot slot) {
    return via != null
        && (via.type() == Relation.Type.HAS_MANY || via.type() == Relation.Type.HAS_ONE)
        && via.targetKey().stream().anyMatch(part -> part.name().equals(slot.part.name()));
  }

  private Object build(@Nullable Object[] values) {
    try {
      return binding.outline.build(values);
    } catch (RuntimeException e) {
      throw tag.place()
          .fault(name(), "values that its constructor and setters accept; see the cause", e);
    }
  }

  private String name() {
    return binding.type().getSimpleName();
  }
}
