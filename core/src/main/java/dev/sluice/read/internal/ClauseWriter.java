package dev.sluice.read.internal;

import dev.sluice.error.InvalidInputException;
import dev.sluice.error.SluiceException;
import dev.sluice.mapping.Kind;
import dev.sluice.mapping.Model;
import dev.sluice.mapping.Property;
import dev.sluice.mapping.Relation;
import dev.sluice.mapping.SqlType;
import dev.sluice.query.Field;
import dev.sluice.query.internal.Clause;
import dev.sluice.table.Engine;
import dev.sluice.table.ForeignKey;
import dev.sluice.table.Ordering;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Writes conditions on one table as SQL, checking each field and value against the model. */
final class ClauseWriter {

  private static final SqlType TEXT = SqlType.of(Kind.TEXT);

  private final SqlText sql;
  private final Model<?> model;
  private final String alias;

  ClauseWriter(SqlText sql, Model<?> model, String alias) {
    this.sql = sql;
    this.model = model;
    this.alias = alias;
  }

  /** Writes a clause, and that the row is one of this model's. */
  void writeWhole(Clause clause) {
    write(clause);
    sql.add(sql.engine().syntax().andSubset(model, alias));
  }

  /** Adds each relation that a clause reaches across. */
  static void relationsIn(Clause clause, Engine engine, Model<?> model, List<Relation> found) {
    if (clause instanceof Clause.Related related) {
      Relation relation = model.relation(related.relation());
      found.add(relation);
      relationsIn(related.where(), engine, relation.target(), found);
    } else if (clause instanceof Clause.InTable subquery) {
      Model<?> other = engine.mappings().model(subquery.other().owner().orElseThrow());
      relationsIn(subquery.where(), engine, other, found);
    } else if (clause instanceof Clause.Not not) {
      relationsIn(not.clause(), engine, model, found);
    } else if (clause instanceof Clause.Junction junction) {
      junction.parts().forEach(part -> relationsIn(part, engine, model, found));
    }
  }

  private void write(Clause clause) {
    if (clause instanceof Clause.Compare compare) {
      Property property = property(compare.field());
      sql.add(comparable(property) + " " + compare.operator() + " ")
          .bind(property, stored(compare.field(), property, compare.value()));
    } else if (clause instanceof Clause.IsNull test) {
      sql.add(column(model.property(test.field().name())) + " IS NULL");
    } else if (clause instanceof Clause.NullInKeyOrder test) {
      sql.add(sql.engine().syntax().isNullInKeyOrder(column(property(test.field()))));
    } else if (clause instanceof Clause.CompareStored compare) {
      Property property = property(compare.field());
      sql.add(
          comparable(property)
              + " "
              + compare.operator()
              + " "
              + sql.marker(property, compare.type(), compare.value()));
    } else if (clause instanceof Clause.In in) {
      in(in);
    } else if (clause instanceof Clause.Like like) {
      like(like);
    } else if (clause instanceof Clause.InTable subquery) {
      subquery(subquery);
    } else if (clause instanceof Clause.Related related) {
      related(model.relation(related.relation()), related.where());
    } else if (clause instanceof Clause.Fragment fragment) {
      sql.add("(");
      NamedSql.of(fragment.sql()).writeTo(sql, fragment.values(), null);
      sql.add(fragment.sql().contains("--") ? "\n)" : ")");
    } else if (clause instanceof Clause.Not not) {
      sql.add("NOT (");
      write(not.clause());
      sql.add(")");
    } else {
      Clause.Junction junction = (Clause.Junction) clause;
      join(junction.all(), junction.parts(), this::write);
    }
  }

  /** A value for a field. Text for a field named at run time is parsed into the stored type. */
  static @Nullable Object stored(Field<?, ?> field, Property property, @Nullable Object value) {
    if (value instanceof Optional<?> optional
        && property.valueType().javaType() != Optional.class) {
      return stored(field, property, optional.orElse(null));
    }
    boolean isText = property.valueType().javaType() == String.class;
    if (!(value instanceof String text) || field.owner().isPresent() || isText) {
      return property.store(value);
    }
    try {
      return property.store(property.load(property.type().kind().parse(text)));
    } catch (SluiceException e) {
      throw new InvalidInputException(
          "The text given for "
              + property
              + " is not a valid "
              + property.valueType().javaType().getSimpleName()
              + ".",
          e);
    }
  }

  private void in(Clause.In in) {
    Property property = property(in.field());
    if (property.type().array() || in.values().isEmpty()) {
      join(false, in.values(), value -> write(new Clause.Compare(in.field(), "=", value)));
      return;
    }
    List<@Nullable Object> values = new ArrayList<>(in.values().size());
    in.values().forEach(value -> values.add(stored(in.field(), property, value)));
    sql.add(sql.in(property, comparable(property), property.type(), values));
  }

  private void like(Clause.Like like) {
    Property property = property(like.field());
    if (property.type().kind() != Kind.TEXT || property.type().array()) {
      throw new InvalidInputException(property + " is not text, so it cannot be matched as text.");
    }
    String column =
        property.valueType().javaType().isEnum()
            ? "CAST(" + column(property) + " AS VARCHAR)"
            : column(property);
    sql.add(
        column
            + (like.ignoreCase() ? " ILIKE " : " LIKE ")
            + sql.marker(property, TEXT, like.pattern())
            + " ESCAPE '!'");
  }

  private void subquery(Clause.InTable subquery) {
    Model<?> other = sql.engine().mappings().model(subquery.other().owner().orElseThrow());
    ClauseWriter inner = new ClauseWriter(sql, other, alias + "s");
    String outerColumn = column(property(subquery.field()));
    String innerColumn = inner.column(inner.property(subquery.other()));
    String from = " FROM " + inner.table() + " WHERE ";
    sql.add(
        subquery.exists()
            ? "EXISTS (SELECT 1" + from + innerColumn + " = " + outerColumn
            : outerColumn + " IN (SELECT " + innerColumn + from + innerColumn + " IS NOT NULL");
    sql.add(" AND ");
    inner.writeWhole(subquery.where());
    sql.add(")");
  }

  private void related(Relation relation, Clause where) {
    ClauseWriter target = new ClauseWriter(sql, relation.target(), alias + "s");
    sql.add("EXISTS (SELECT 1 FROM " + target.table());
    List<ForeignKey> keys = ForeignKey.of(sql.engine(), relation);
    ForeignKey first = keys.get(0);
    if (relation.link().isPresent()) {
      ClauseWriter links = new ClauseWriter(sql, first.child(), alias + "l");
      sql.add(" JOIN " + links.table() + " ON " + keys.get(1).joins(links.alias, target.alias));
      sql.add(" WHERE " + first.joins(links.alias, alias));
    } else if (relation.type() == Relation.Type.BELONGS_TO) {
      sql.add(" WHERE " + first.joins(alias, target.alias));
    } else {
      sql.add(" WHERE " + first.joins(target.alias, alias));
    }
    sql.add(" AND ");
    target.writeWhole(where);
    sql.add(")");
  }

  private String table() {
    return sql.engine().syntax().quote(model.table()) + " " + alias;
  }

  private <P> void join(boolean all, List<P> parts, Consumer<P> writer) {
    if (parts.size() < 2) {
      parts.forEach(writer);
      sql.add(!parts.isEmpty() ? "" : all ? "TRUE" : "FALSE");
      return;
    }
    for (int i = 0; i < parts.size(); i++) {
      sql.add(i == 0 ? "(" : all ? " AND " : " OR ");
      writer.accept(parts.get(i));
    }
    sql.add(")");
  }

  private Property property(Field<?, ?> field) {
    return Ordering.comparable(model, field);
  }

  private String column(Property property) {
    return alias + "." + sql.engine().syntax().quote(property.column().name());
  }

  private String comparable(Property property) {
    return sql.engine().syntax().comparable(column(property), property.type());
  }
}
