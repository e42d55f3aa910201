package dev.sluice.sql;

import dev.sluice.error.InvalidInputException;
import dev.sluice.mapping.Model;
import dev.sluice.mapping.Property;
import dev.sluice.mapping.Relation;
import dev.sluice.query.internal.Term;
import dev.sluice.table.rows.Keys;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Terms about one row of a table, and about the rows that its to-one relations lead to. */
final class RowTermWriter extends TermWriter {
  final Model<?> model;
  final String alias;

  /** The joins so far, or null where the statement cannot take any, as one that locks or writes. */
  private final @Nullable StringBuilder joins;

  private final boolean mayBeMissing;
  private final Map<Relation, RowTermWriter> joined = new HashMap<>(0);

  RowTermWriter(SqlText sql, Model<?> model, String alias, boolean mayJoin) {
    this(sql, model, alias, mayJoin ? new StringBuilder(0) : null, false);
  }

  private RowTermWriter(
      SqlText sql,
      Model<?> model,
      String alias,
      @Nullable StringBuilder joins,
      boolean mayBeMissing) {
    super(sql);
    this.model = model;
    this.alias = alias;
    this.joins = joins;
    this.mayBeMissing = mayBeMissing;
  }

  @Override
  RowTermWriter rows() {
    return this;
  }

  @Override
  @Nullable Operand own(Term term) {
    if (term instanceof Term.Aggregate) {
      throw new InvalidInputException(
          "An aggregate such as count() is about a group, but stands where one "
              + model
              + " is meant. Use it in select, having, or the ordering of a query that is grouped.");
    }
    if (!(term instanceof Term.Column column)) {
      return null;
    }
    Class<?> owner = column.owner();
    if (owner != null
        && !owner.isAssignableFrom(model.type())
        && !model.type().isAssignableFrom(owner)) {
      throw new InvalidInputException(
          owner.getSimpleName()
              + "."
              + column.path()
              + " is used for rows of "
              + model
              + ". Use a field of "
              + model
              + ".");
    }
    return column(column.path(), column.mayCross());
  }

  /** The table. */
  String table() {
    return syntax.quote(model.table()) + " " + alias;
  }

  /** The joins that the terms written so far need. */
  String joins() {
    return joins == null ? "" : joins.toString();
  }

  /** That the conditions hold, and that the row is one of this model's. */
  String where(List<Term> conditions) {
    return all(conditions) + syntax.andSubset(model, alias);
  }

  Operand column(Property property) {
    return new Operand(
        alias + "." + syntax.quote(property.column().name()),
        property.type(),
        property.valueType(),
        mayBeMissing || !Keys.isRequired(model, property),
        property);
  }

  private Operand column(String path, boolean mayCross) {
    int dot = mayCross ? path.indexOf('.') : -1;
    Relation relation =
        dot < 0
            ? null
            : model.relations().stream()
                .filter(each -> each.name().equals(path.substring(0, dot)))
                .findFirst()
                .orElse(null);
    if (relation == null) {
      return column(model.property(path));
    } else if (relation.isToMany()) {
      throw new InvalidInputException(
          relation
              + " holds many objects, so a path cannot lead through it. Use Condition.anyOf, or Expressions.over.");
    }
    String rest = path.substring(dot + 1);
    // A join would repeat the row if a has-one had several, where a subquery fails.
    return joins != null && relation.type() == Relation.Type.BELONGS_TO
        ? join(relation, joins).column(rest, true)
        : new Subselect(this, new Term.RelatedRows(relation.name(), Term.everyRow()))
            .single(target -> target.column(rest, true));
  }

  private RowTermWriter join(Relation relation, StringBuilder all) {
    RowTermWriter target = joined.get(relation);
    if (target == null) {
      target = new RowTermWriter(sql, relation.target(), alias + "j" + joined.size(), all, true);
      joined.put(relation, target);
      all.append(" LEFT JOIN ")
          .append(target.table())
          .append(" ON ")
          .append(sql.cross(relation).get(0).joins(alias, target.alias))
          .append(syntax.andSubset(target.model, target.alias));
    }
    return target;
  }
}
