package dev.sluice.documents.xml.internal;

/** An element that holds one value, or that is nil. */
final class ValueFrame implements Frame {
  private final Items items;
  private final Tag tag;
  private final StringBuilder text = new StringBuilder();

  ValueFrame(Items items, Tag tag, boolean strict) {
    this.items = items;
    this.tag = tag;
    if (strict && !tag.attributes().isEmpty()) {
      throw tag.place().fault(items.slot, "no attributes");
    }
  }

  @Override
  public Frame child(Tag child) {
    throw child.place().fault(items.slot, "no element within <" + tag.name().getLocalPart() + ">");
  }

  @Override
  public void text(String more) {
    text.append(more);
  }

  @Override
  public void end() {
    if (!tag.nil()) {
      items.addText(text.toString(), tag.place());
    } else if (text.toString().isBlank()) {
      items.addNil(tag.place());
    } else {
      throw tag.place().fault(items.slot, "no text in an element that is nil");
    }
  }
}
