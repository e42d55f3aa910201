package dev.sluice.sql;

import static java.util.stream.Collectors.joining;

import dev.sluice.dialect.Sql;
import dev.sluice.dialect.Syntax;
import dev.sluice.error.InvalidInputException;
import dev.sluice.mapping.Model;
import dev.sluice.mapping.Property;
import dev.sluice.query.Assignment;
import dev.sluice.query.Field;
import dev.sluice.query.internal.Term;
import dev.sluice.table.rows.SelectList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Writes an update or a delete of the rows that some criteria mean. */
public final class ChangeByCondition {
  private final SqlText sql;
  private final Criteria criteria;
  private final Model<?> model;
  private final RowTermWriter row;

  public ChangeByCondition(SqlText sql, Criteria criteria) {
    this.sql = sql;
    this.criteria = criteria;
    this.model = criteria.model();
    this.row = new RowTermWriter(sql, model, "t", false);
  }

  /**
   * An update, which also raises the version and says when and by whom.
   *
   * @param table the syntax for this table's columns
   * @param author who is making the change, if anyone is known to be
   * @param back what to give back of each row, if anything
   */
  public Sql update(
      List<Assignment<?>> assignments,
      Syntax table,
      @Nullable Object author,
      @Nullable SelectList back) {
    if (assignments.isEmpty()) {
      throw new InvalidInputException("An update of " + model + " needs at least one assignment.");
    }
    Map<Property, String> values = new LinkedHashMap<>();
    assignments.forEach(assignment -> assign(assignment, table, values));
    for (Property property : model.properties()) {
      if (property.role() == Property.Role.VERSION) {
        values.putIfAbsent(property, row.column(property).sql() + " + 1");
      } else if (property.role() == Property.Role.UPDATED
          && !values.containsKey(property)
          && (author != null || !property.isAuthor())) {
        Object stamp =
            property.isAuthor() ? property.store(author) : sql.environment().now(property);
        values.put(property, sql.marker(property, property.type(), stamp));
      }
    }
    String update =
        text(
            values.entrySet().stream()
                .map(value -> table.names(List.of(value.getKey())) + " = " + value.getValue())
                .collect(joining(", ")));
    return sql.add(back == null ? update : row.syntax.returning(update, back.sql())).build();
  }

  public Sql delete(@Nullable SelectList back) {
    String delete = text(null);
    return sql.add(back == null ? delete : row.syntax.returningRemoved(delete, back.sql())).build();
  }

  private void assign(Assignment<?> assignment, Syntax table, Map<Property, String> values) {
    Property property =
        Term.of(assignment.field()) instanceof Term.Column own ? model.property(own.path()) : null;
    Object given = assignment.value();
    if (property == null
        || property.role() == Property.Role.COMPUTED
        || (property.isBinary() && given != null)) {
      throw new InvalidInputException(
          (property == null ? assignment.field() : property)
              + " cannot be set by condition: it is computed, or a Binary.");
    }
    Operand column = row.column(property);
    String value;
    if (given instanceof Field<?, ?> field) {
      Operand worked = row.beside(column, Term.of(field));
      column.require(
          !column.isWholeNumber() || worked.isWholeNumber(),
          "holds whole numbers, but would be set to a value that may have a fraction.");
      value = worked.sql();
    } else {
      Object stored =
          given == null
              ? null
              : column.store(new Term.Value(given, assignment.field().owner().isEmpty()));
      value = table.converted(property, sql.marker(property, property.type(), stored));
    }
    if (values.put(property, value) != null) {
      throw new InvalidInputException(property + " is set twice in one update.");
    }
  }

  private String text(@Nullable String assignments) {
    if (criteria.where().isEmpty()) {
      throw new InvalidInputException(
          "This would change every row of "
              + model.table()
              + ". Add a condition, or where(Condition.everyRow()) if that is meant.");
    } else if (criteria.isGrouped()) {
      throw new InvalidInputException(
          "Groups of " + model + " cannot be changed, as they are not rows.");
    } else if (criteria.choosesRows() && model.key().isEmpty()) {
      throw new InvalidInputException(
          model + " has no key, so a change cannot have a limit, an offset or a lock.");
    }
    String condition = row.where(criteria.where());
    if (!criteria.choosesRows()) {
      return row.syntax.change(model, assignments, condition);
    }
    String key = model.key().stream().map(row.syntax::column).collect(joining(", "));
    // The condition is said twice, so that it is checked on a row that changed while we waited.
    return row.syntax.changeChosen(
        model, assignments, condition, new Select(sql, criteria).text(key));
  }
}
