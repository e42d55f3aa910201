package dev.sluice.documents.xml.internal;

import dev.sluice.error.MappingException;
import dev.sluice.mapping.Outline;
import java.util.ArrayList;
import java.util.List;
import javax.xml.namespace.QName;
import org.jspecify.annotations.Nullable;

/** A concrete class as attributes, elements and text. It does not change once it is indexed. */
final class Binding implements Content {
  /** Where a child element leads: to an item of a slot, or with no choice to its wrapper. */
  record Child(Slot slot, @Nullable Choice choice) {}

  final Outline outline;
  final QName name;
  final List<Slot> slots = new ArrayList<>();
  final NameIndex<Slot> attributes = new NameIndex<>();
  final NameIndex<Child> children = new NameIndex<>();
  @Nullable Slot text;

  Binding(Outline outline, QName name) {
    this.name = name;
    this.outline = outline;
  }

  Class<?> type() {
    return outline.type();
  }

  Choice asChoice() {
    return new Choice(name, this);
  }

  /** Files the names that are written, and then the other forms that reading accepts. */
  void index() {
    slots.forEach(this::indexWritten);
    for (Slot slot : slots) {
      if (text != null && slot.form == Slot.Form.ELEMENT) {
        throw new MappingException(
            slot
                + " is an element beside @XmlText, which allows only attributes. Bind it otherwise.");
      } else if (slot.conventional && slot.isSingleValue()) {
        attributes.add(slot.name, slot);
        children.add(slot.name, new Child(slot, slot.choices.get(0)));
      } else if (slot.conventional && slot.wrapped) {
        slot.choices.stream()
            .filter(choice -> !(choice.content instanceof Scalar) && isOnlyIn(slot, choice))
            .forEach(choice -> children.add(choice.name, new Child(slot, choice)));
      }
    }
  }

  private void indexWritten(Slot slot) {
    boolean free;
    if (slot.form == Slot.Form.TEXT) {
      free = text == null;
      text = slot;
    } else if (slot.form == Slot.Form.ATTRIBUTE) {
      free = attributes.add(slot.name, slot);
    } else if (slot.wrapped) {
      free = children.add(slot.name, new Child(slot, null));
    } else {
      free = slot.choices.stream().allMatch(each -> children.add(each.name, new Child(slot, each)));
    }
    if (!free) {
      throw new MappingException(
          slot + " is bound to the same place as another property. Rename one.");
    }
  }

  private boolean isOnlyIn(Slot slot, Choice choice) {
    return slots.stream()
        .filter(other -> other != slot)
        .flatMap(other -> other.choices.stream())
        .noneMatch(other -> other.name.equals(choice.name));
  }
}
