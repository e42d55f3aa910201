package dev.sluice.documents.xml.internal;

import static java.util.Objects.requireNonNull;

import dev.sluice.documents.DocumentException;
import dev.sluice.error.SluiceException;
import dev.sluice.mapping.Property;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import javax.xml.namespace.QName;
import org.jspecify.annotations.Nullable;

/** What has been read for one property of one object. */
final class Items {
  final Slot slot;
  private final List<@Nullable Object> read = new ArrayList<>(1);
  private Place place;
  private int count;
  private boolean present;
  private boolean nil;
  private boolean incomplete;

  Items(Slot slot, Place owner) {
    this.slot = slot;
    this.place = owner;
  }

  Frame openWrapper(Tag tag, boolean strict) {
    if (present) {
      throw tag.place().fault(slot, "at most one <" + slot.name + ">");
    }
    present = true;
    place = tag.place();
    nil = tag.nil();
    return new WrapperFrame(this, tag, strict);
  }

  Frame open(Choice choice, Tag tag, boolean strict) {
    if (choice.content instanceof Reference reference) {
      addReference(reference, tag);
      return Frame.SKIPPED;
    } else if (choice.content instanceof Binding binding
        && (!tag.nil() || (binding.text != null && !tag.attributes().isEmpty()))) {
      return new ObjectFrame(
          binding, tag, strict, slot.relation, false, object -> add(object, tag.place()));
    }
    return new ValueFrame(this, tag, strict);
  }

  void addText(String text, Place at) {
    add(slot.scalar().isAbsent(text) ? slot.defaultValue : parse(slot.scalar(), text, at), at);
  }

  void addNil(Place at) {
    add(null, at);
  }

  /** The property's value. One that is {@code supplied} from elsewhere need not be there. */
  @Nullable Object value(boolean supplied) {
    if (count < slot.min && slot.many) {
      throw place.fault(slot, "at least " + slot.min + " of " + Choice.describe(slot.choices));
    }
    Object value =
        incomplete ? null : slot.many ? list() : count > 0 ? read.get(0) : slot.defaultValue;
    if (value == null && slot.isRequired() && !supplied && !incomplete) {
      throw place.fault(slot, "a value, as " + slot.name + " is required");
    }
    try {
      return slot.load(value);
    } catch (SluiceException e) {
      throw place.fault(slot, "a value that fits " + slot.part.type().getTypeName(), e);
    }
  }

  /** With no wrapper to tell, none is an empty list; but an empty relation would delete rows. */
  private @Nullable Object list() {
    return count > 0 || (present && !nil) || (!slot.wrapped && slot.relation == null) ? read : null;
  }

  private void add(@Nullable Object item, Place at) {
    if (++count > slot.max) {
      throw at.fault(slot, "at most " + slot.max + " of " + Choice.describe(slot.choices));
    } else if (item == null && slot.many && slot.relation != null) {
      throw at.fault(slot, "an object rather than nil");
    }
    read.add(item);
    if (!slot.many) {
      place = at;
    }
  }

  private void addReference(Reference reference, Tag tag) {
    Map<String, @Nullable Object> key = new HashMap<>();
    try {
      for (Property part : reference.key()) {
        String text = tag.attributes().get(new QName(part.name()));
        if (text == null) {
          throw tag.place().fault(slot, "a reference with the attribute " + part.name());
        }
        key.put(part.name(), part.load(parse(Scalar.of(part.type().kind()), text, tag.place())));
      }
      // Saving an owned child that has only its key would wipe its row.
      incomplete |= requireNonNull(slot.relation).isOwned();
      add(incomplete ? key : reference.stub(key), tag.place());
    } catch (DocumentException e) {
      throw e;
    } catch (RuntimeException e) {
      throw tag.place().fault(slot, "a key that its class accepts with no other value", e);
    }
  }

  private Object parse(Scalar scalar, String text, Place at) {
    Object stored = scalar.parse(Escapes.unescape(text));
    if (stored == null) {
      throw at.fault(slot, scalar.expected(text));
    }
    return stored;
  }
}
