package dev.sluice.dialect;

import dev.sluice.annotation.Machinery;
import dev.sluice.mapping.Model;
import dev.sluice.mapping.Property;
import dev.sluice.mapping.SqlType;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a database's catalog tells beforehand about the table of one {@link Write}.
 *
 * @param columns the columns of a type that Sluice maps, by the name that the mapping gives them
 * @param unique whether the database keeps the write's matched columns unique
 * @param interception null if the count of changed rows tells all that the write does
 * @param syntax how the write is to be written for this table, or null if as for any other
 */
@Machinery
public record Target(
    Map<String, Column> columns,
    boolean unique,
    @Nullable Interception interception,
    @Nullable Syntax syntax) {

  /** That of a table which the dialect's own syntax suits. */
  public Target(Map<String, Column> columns, boolean unique, @Nullable Interception interception) {
    this(columns, unique, interception, null);
  }

  /**
   * A column as it really is.
   *
   * @param type what it holds
   * @param required whether it is never null
   */
  public record Column(SqlType type, boolean required) {}

  /** A trigger, a rule or a policy may drop a row of the write, or do something in its place. */
  public interface Interception {
    /** Whether {@link #look} can lock rows. */
    boolean locks();

    /** Whether the write can give back the rows that it stores. */
    boolean returns();

    /** Whether an inserted row may go to another table, and still be read through this one. */
    boolean routes();

    /**
     * As {@link Syntax#lookup}, with one more array for each of {@code compared}. A last column
     * tells whether the row holds those values, as its columns would store them.
     */
    String look(
        Model<?> model, List<Property> by, List<Property> compared, String columns, boolean lock);
  }
}
