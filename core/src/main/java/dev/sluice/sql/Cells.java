package dev.sluice.sql;

import dev.sluice.mapping.Model;
import dev.sluice.query.internal.Term;
import dev.sluice.table.rows.SelectList;
import java.util.List;
import java.util.stream.Stream;

/**
 * What a select gives for each row: properties of its table, whose SQL is known beforehand, and
 * then any terms.
 */
public record Cells(SelectList stored, List<Term> computed) {
  public int width() {
    return stored.width() + computed.size();
  }

  public Cells plus(List<Term> more) {
    return new Cells(stored, Stream.concat(computed.stream(), more.stream()).toList());
  }

  boolean aggregates() {
    return !computed.isEmpty() && computed.stream().anyMatch(Term::aggregates);
  }

  boolean holdsKeyOf(Model<?> model) {
    return !model.key().isEmpty() && stored.properties().containsAll(model.key());
  }

  List<Term> storedTerms() {
    return stored.properties().stream().map(property -> Term.column(property.name())).toList();
  }

  List<Term> terms() {
    return Stream.concat(storedTerms().stream(), computed.stream()).toList();
  }
}
