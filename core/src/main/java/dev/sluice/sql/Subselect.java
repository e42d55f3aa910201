package dev.sluice.sql;

import dev.sluice.mapping.Model;
import dev.sluice.mapping.Relation;
import dev.sluice.query.internal.Term;
import dev.sluice.table.rows.ForeignKey;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A select within another, from related rows or from any of another table. */
final class Subselect {
  private final RowTermWriter outer;
  private final RowTermWriter inner;
  private final @Nullable Relation relation;
  private final Term where;

  Subselect(RowTermWriter outer, Term.Rows rows) {
    this.outer = outer;
    this.where = rows.where();
    this.relation =
        rows instanceof Term.RelatedRows related ? outer.model.relation(related.relation()) : null;
    Model<?> model =
        relation != null
            ? relation.target()
            : outer.sql.environment().mappings().model(((Term.TableRows) rows).type());
    this.inner = new RowTermWriter(outer.sql, model, outer.alias + "s", true);
  }

  String exists() {
    return "EXISTS (SELECT 1" + from("") + ")";
  }

  /** That one of the rows has that value. */
  String has(Operand wanted, Term value, boolean byExists) {
    String own = inner.value(value).sql();
    return byExists
        ? "EXISTS (SELECT 1" + from(own + " = " + wanted.sql() + " AND ") + ")"
        : wanted.sql() + " IN (SELECT " + own + from(own + " IS NOT NULL AND ") + ")";
  }

  /** A value of the one row that there may be. */
  Operand single(Function<RowTermWriter, Operand> value) {
    Operand own = value.apply(inner);
    return own.giving("(SELECT " + own.sql() + from("") + ")", true, own.subject());
  }

  Operand summary(Term aggregate) {
    Operand value = new GroupTermWriter(inner, List.of()).value(aggregate);
    return value.giving(
        "(SELECT " + value.sql() + from("") + ")",
        value.nullable(),
        value.subject() + " over " + (relation == null ? inner.model : relation));
  }

  Operand listing(Term term) {
    Operand value = inner.value(term);
    value.require(!value.type().array(), "is an array, so it cannot be an element of a list.");
    return new Operand(
        "ARRAY(SELECT " + value.sql() + from(value.sql() + " IS NOT NULL AND ") + " ORDER BY 1)",
        value.type().asArray(),
        value.values(),
        false,
        "list(" + value.subject() + ")");
  }

  /** It is written after the select list, which may add joins. */
  private String from(String test) {
    String condition = test + inner.where(List.of(where));
    String tables = inner.table();
    if (relation != null) {
      List<ForeignKey> keys = outer.sql.cross(relation);
      ForeignKey first = keys.get(0);
      String child = inner.alias;
      if (relation.link().isPresent()) {
        child = outer.alias + "l";
        tables +=
            " JOIN "
                + outer.syntax.quote(first.child().table())
                + " "
                + child
                + " ON "
                + keys.get(1).joins(child, inner.alias);
      }
      condition =
          (relation.type() == Relation.Type.BELONGS_TO
                  ? first.joins(outer.alias, inner.alias)
                  : first.joins(child, outer.alias))
              + " AND "
              + condition;
    }
    return " FROM " + tables + inner.joins() + " WHERE " + condition;
  }
}
