package dev.sluice.table;

import dev.sluice.dialect.Syntax;
import dev.sluice.error.InvalidInputException;
import dev.sluice.mapping.Model;
import dev.sluice.mapping.Property;
import dev.sluice.query.Field;
import dev.sluice.query.Order;

/** One step of an {@code ORDER BY}, in which null is the largest value on every database. */
public final class Ordering {
  private Ordering() {}

  /** Where null cannot occur its place is left unsaid, which lets any index serve the order. */
  public static String sql(Syntax syntax, Model<?> model, Order<?> step) {
    Property property = comparable(model, step.field());
    String nulls =
        isRequired(model, property) ? "" : step.descending() ? " NULLS FIRST" : " NULLS LAST";
    return ignoringNulls(syntax, model, step) + nulls;
  }

  /** The step for rows among which null and other values do not both occur. */
  public static String ignoringNulls(Syntax syntax, Model<?> model, Order<?> step) {
    return syntax.column(comparable(model, step.field())) + (step.descending() ? " DESC" : "");
  }

  /** Whether a column's declaration rules out null. */
  public static boolean isRequired(Model<?> model, Property property) {
    return property.column().required() || model.key().contains(property);
  }

  /** The property of a field that is to be compared or ordered by. */
  public static Property comparable(Model<?> model, Field<?, ?> field) {
    Property property = model.property(field.name());
    if (property.isBinary()) {
      throw new InvalidInputException(
          property + " is a Binary, which can only be tested for null.");
    }
    return property;
  }
}
