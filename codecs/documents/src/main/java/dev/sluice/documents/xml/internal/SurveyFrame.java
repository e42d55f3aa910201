package dev.sluice.documents.xml.internal;

import dev.sluice.documents.internal.records.FieldSurvey;
import javax.xml.namespace.QName;
import org.jspecify.annotations.Nullable;

/** A record of which only the names are wanted. */
final class SurveyFrame implements Frame {
  /** The name of a record's own text, as in a DOM. */
  private static final String TEXT = "#text";

  private final Binding binding;
  private final Tag tag;
  private final FieldSurvey survey;
  private final Runnable onEnd;

  SurveyFrame(Binding binding, Tag tag, FieldSurvey survey, Runnable onEnd) {
    this.binding = binding;
    this.tag = tag;
    this.survey = survey;
    this.onEnd = onEnd;
    tag.attributes().keySet().forEach(name -> add(name, binding.attributes.find(name, "")));
  }

  @Override
  public Frame child(Tag child) {
    Binding.Child found = binding.children.find(child.name(), tag.namespace());
    add(child.name(), found == null ? null : found.slot());
    if (found != null && (found.choice() == null || found.choice().content instanceof Scalar)) {
      for (QName attribute : child.attributes().keySet()) {
        survey.add(column(child.name()) + "/@" + attribute.getLocalPart(), null);
      }
    }
    return SKIPPED;
  }

  @Override
  public void text(String text) {
    if (binding.text == null && !text.isBlank()) {
      survey.add(TEXT, null);
    }
  }

  @Override
  public void end() {
    if (binding.text != null && !tag.nil()) {
      survey.add(TEXT, binding.text.part.name());
    }
    onEnd.run();
  }

  private void add(QName name, @Nullable Slot slot) {
    survey.add(column(name), slot == null ? null : slot.part.name());
  }

  private static String column(QName name) {
    return XmlNames.toColumn(name.getLocalPart());
  }
}
