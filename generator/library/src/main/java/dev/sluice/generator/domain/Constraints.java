package dev.sluice.generator.domain;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** What joins the tables of a model, whether or not a property follows it. */
public record Constraints(List<Reference> references, List<LinkTable> links) {
  /** A foreign key. */
  public record Reference(
      Entity child,
      List<Attribute> foreign,
      Entity parent,
      List<Attribute> referred,
      boolean cascades) {}

  /** The table of a many-to-many. */
  public record LinkTable(
      Association.Link link, Entity from, Entity to, @Nullable String comment) {}
}
