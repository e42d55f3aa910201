package dev.sluice.documents.xml.internal;

/** The element around the items of a list, or around an object whose element names its subtype. */
record WrapperFrame(Items items, Tag tag, boolean strict) implements Frame {
  @Override
  public Frame child(Tag child) {
    Slot slot = items.slot;
    Choice choice = slot.items.find(child.name(), tag.namespace());
    boolean oneKind =
        slot.choices.stream().skip(1).allMatch(other -> other.content instanceof Reference);
    if (choice == null && (strict || !slot.conventional || !slot.many || !oneKind)) {
      throw child.place().fault(slot, Choice.describe(slot.choices));
    }
    return items.open(choice == null ? slot.choices.get(0) : choice, child, strict);
  }

  @Override
  public void text(String text) {
    if (!text.isBlank()) {
      throw tag.place()
          .fault(
              items.slot,
              Choice.describe(items.slot.choices)
                  + " rather than text. For items with no wrapper, use @XmlElement(inline = true)");
    }
  }
}
