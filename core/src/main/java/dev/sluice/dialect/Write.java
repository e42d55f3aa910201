package dev.sluice.dialect;

import dev.sluice.annotation.Machinery;
import dev.sluice.mapping.Model;
import dev.sluice.mapping.Property;
import dev.sluice.mapping.TableName;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One kind of write: which columns it sets and how it finds its rows, without any values.
 *
 * @param action what it does
 * @param model whose rows it changes
 * @param written the columns that an insert fills or an update sets
 * @param matched the columns that identify a row; in an upsert, some of {@code written}
 * @param compared the columns that must hold the given values, null or not, for a row to change; in
 *     an upsert, some of {@code written}
 * @param overwritten those of {@code written} that an upsert sets in a row that exists
 * @param version the column that rises by one in a row that exists
 * @param uploaded those of {@code written} whose value is an {@link Upload}
 */
@Machinery
public record Write(
    Action action,
    Model<?> model,
    List<Property> written,
    List<Property> matched,
    List<Property> compared,
    List<Property> overwritten,
    @Nullable Property version,
    Set<Property> uploaded) {

  /** What a write does. */
  public enum Action {
    /** Adds rows. */
    INSERT,
    /** Adds those rows that match none. */
    INSERT_IF_ABSENT,
    /** Changes the rows that match, and adds the others. */
    UPSERT,
    /** Changes the rows that match. */
    UPDATE,
    /** Removes the rows that match. */
    DELETE;

    /** Whether it can add rows. */
    public boolean inserts() {
      return this != UPDATE && this != DELETE;
    }
  }

  /** The table that it changes. */
  public TableName table() {
    return model.table();
  }

  /** The properties that a row supplies values for, in parameter order. */
  public List<Property> inputs() {
    return action.inserts()
        ? written
        : Stream.of(written, matched, compared).flatMap(List::stream).toList();
  }

  /** Where the value of {@code matched().get(i)} lies among the {@link #inputs}. */
  public int matchedInput(int i) {
    return action.inserts() ? written.indexOf(matched.get(i)) : written.size() + i;
  }

  /** Where the value of {@code compared().get(i)} lies among the {@link #inputs}. */
  public int comparedInput(int i) {
    return action.inserts()
        ? written.indexOf(compared.get(i))
        : written.size() + matched.size() + i;
  }

  /**
   * Whether it may give a value to an identity that is {@code GENERATED ALWAYS}. An insert of a
   * class may not; one of plain rows may, as those restore what a table held.
   */
  public boolean overridesIdentity() {
    return action != Action.INSERT || model.type() == Object[].class;
  }
}
