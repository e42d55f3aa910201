package dev.sluice.documents.xml.internal;

import dev.sluice.documents.xml.RelationStyle;
import dev.sluice.error.InvalidInputException;
import dev.sluice.mapping.Binary;
import dev.sluice.mapping.Property;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import javax.xml.namespace.QName;
import org.jspecify.annotations.Nullable;

/** Writes an object, with all that it holds, as an element. */
final class ObjectWriter {
  private final Markup out;
  private final XmlOptions options;
  private final Consumer<Object> referred;
  private final Deque<Object> ancestors = new ArrayDeque<>();
  private final Set<Slot> named = new HashSet<>();
  private boolean last;

  /** Tells {@code referred} of each object that is written as a key reference. */
  ObjectWriter(Markup out, XmlOptions options, Consumer<Object> referred) {
    this.out = out;
    this.options = options;
    this.referred = referred;
  }

  /** From now on, a value that no element has stood for yet is written even if it is null. */
  void nameTheRest() {
    last = true;
  }

  void write(QName name, Binding binding, Object object) {
    start(name);
    ancestors.push(object);
    for (Slot slot : binding.slots) {
      if (slot.form == Slot.Form.ATTRIBUTE && !options.omits(binding, slot)) {
        attribute(slot, slot.storedIn(object));
      }
    }
    for (Slot slot : binding.slots) {
      if (slot.form == Slot.Form.TEXT) {
        text(slot.scalar(), options.omits(binding, slot) ? null : slot.storedIn(object));
      } else if (slot.form == Slot.Form.ELEMENT && !options.omits(binding, slot)) {
        elements(slot, slot.storedIn(object));
      }
    }
    ancestors.pop();
    out.end();
  }

  private void attribute(Slot slot, @Nullable Object stored) {
    if (stored != null) {
      out.attribute(slot.name, spell(slot.scalar(), stored));
    } else if (slot.defaultValue != null) {
      throw new InvalidInputException(
          slot
              + " is null, but an attribute that is left out means its default. Make it an element.");
    }
  }

  private void text(Scalar scalar, @Nullable Object stored) {
    if (stored == null) {
      out.nil();
    } else {
      out.content(spell(scalar, stored), scalar.cdata());
    }
  }

  private void elements(Slot slot, @Nullable Object stored) {
    if (stored == null) {
      if (slot.nil || (last && slot.part.valueType() != null && named.add(slot))) {
        start(slot.wrapped ? slot.name : slot.choices.get(0).name).nil().end();
      }
      return;
    }
    if (options.namesAll) {
      named.add(slot);
    }
    if (slot.wrapped) {
      start(slot.name);
    }
    List<?> items = slot.itemsOf(stored);
    for (Object item : slot.part.valueType() == null ? arranged(items) : items) {
      item(slot, item);
    }
    if (slot.wrapped) {
      out.end();
    }
  }

  private List<?> arranged(List<?> objects) {
    List<Object> kept = new ArrayList<>(objects);
    kept.removeIf(options.omitted);
    options.orders.forEach(
        (type, order) -> {
          if (kept.stream().allMatch(type::isInstance)) {
            kept.sort(order);
          }
        });
    return kept;
  }

  private void item(Slot slot, @Nullable Object item) {
    Choice first = slot.choices.get(0);
    if (item == null) {
      start(first.name).nil().end();
    } else if (first.content instanceof Scalar scalar) {
      start(first.name);
      text(scalar, item);
      out.end();
    } else if (slot.relation != null
        && (options.style != RelationStyle.NESTED || isOpen(slot, item))) {
      reference(slot, Choice.of(slot.choices, item, true), item);
    } else {
      Choice choice = Choice.of(slot.choices, item, false);
      write(choice.name, (Binding) choice.content, item);
    }
  }

  private boolean isOpen(Slot slot, Object item) {
    if (!(slot.choices.get(slot.choices.size() - 1).content instanceof Reference reference)) {
      return false;
    }
    return ancestors.stream()
        .anyMatch(
            open ->
                open.getClass() == item.getClass()
                    && reference.identity(open).equals(reference.identity(item)));
  }

  private void reference(Slot slot, Choice choice, Object item) {
    Reference reference = (Reference) choice.content;
    start(choice.name);
    for (Property part : reference.key()) {
      Object stored = part.storedIn(item);
      if (stored == null) {
        throw new InvalidInputException(
            slot
                + " must refer to an object by key, but "
                + part
                + " is null. Store the object first, or omit the relation.");
      }
      out.attribute(part.name(), Scalar.of(part.type().kind()).format(stored));
    }
    out.end();
    referred.accept(item);
  }

  private Markup start(QName name) {
    if (out.depth() == options.limits.depth()) {
      throw new InvalidInputException(
          "Objects nest more than %d levels deep at <%s>. Break the cycle, or raise maxDepth."
              .formatted(out.depth(), name));
    }
    return out.start(name);
  }

  private static Object spell(Scalar scalar, Object stored) {
    return stored instanceof Binary ? stored : scalar.format(stored);
  }
}
