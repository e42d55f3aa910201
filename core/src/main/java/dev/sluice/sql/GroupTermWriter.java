package dev.sluice.sql;

import static java.util.stream.Collectors.joining;

import dev.sluice.error.InvalidInputException;
import dev.sluice.mapping.Property;
import dev.sluice.query.internal.Term;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Terms about a group of rows: what it is grouped by, and aggregates. */
final class GroupTermWriter extends TermWriter {
  private final RowTermWriter rows;
  private final List<Term> keyTerms;
  private final List<Operand> keys = new ArrayList<>();

  /**
   * The columns of a table in between, by their SQL. Databases do not always see that two uses of a
   * computed key are one.
   */
  private final @Nullable Map<String, String> between;

  GroupTermWriter(RowTermWriter rows, List<Term> by) {
    super(rows.sql);
    this.rows = rows;
    this.keyTerms = by;
    by.forEach(term -> keys.add(rows.value(term)));
    this.between =
        keys.stream()
                .allMatch(key -> key.subject() instanceof Property && !key.sql().startsWith("("))
            ? null
            : new LinkedHashMap<>();
    keys.forEach(this::lifted);
  }

  @Override
  RowTermWriter rows() {
    return rows;
  }

  @Override
  @Nullable Operand own(Term term) {
    int key = keyTerms.indexOf(term);
    if (key >= 0) {
      return lifted(keys.get(key));
    } else if (term instanceof Term.Aggregate aggregate) {
      Term argument = aggregate.argument();
      return argument == null
          ? Operand.of("COUNT(*)", Long.class, false, "count()")
          : new Functions(this).aggregate(aggregate.function(), lifted(rows.value(argument)));
    } else if (term instanceof Term.Column) {
      Operand column = rows.value(term);
      return keys.stream()
          .filter(each -> each.sql().equals(column.sql()))
          .findFirst()
          .map(this::lifted)
          .orElseThrow(() -> ungrouped(column.subject()));
    }
    Term.Rows other =
        term instanceof Term.Summary summary
            ? summary.rows()
            : term instanceof Term.Listing listing
                ? listing.rows()
                : term instanceof Term.Exists exists ? exists.rows() : null;
    if (other instanceof Term.RelatedRows related) {
      throw ungrouped(rows.model.relation(related.relation()));
    }
    return null;
  }

  /**
   * What follows the select list, given the rows' {@code FROM} and {@code WHERE}. It must be
   * written last.
   */
  String from(String source) {
    String by =
        keys.isEmpty()
            ? ""
            : keys.stream()
                .map(key -> lifted(key).sql())
                .distinct()
                .collect(joining(", ", " GROUP BY ", ""));
    return between == null
        ? source + by
        : between.entrySet().stream()
            .map(column -> column.getKey() + " AS " + column.getValue())
            .collect(joining(", ", " FROM (SELECT ", source + ") g" + by));
  }

  private Operand lifted(Operand ofARow) {
    if (between == null) {
      return ofARow;
    }
    between.putIfAbsent(ofARow.sql(), "c" + between.size());
    return ofARow.as("g." + between.get(ofARow.sql()));
  }

  private static InvalidInputException ungrouped(Object subject) {
    return new InvalidInputException(
        subject
            + " can differ between the rows of a group, or between rows that distinct makes one. Group by it or select it, or put it in an aggregate such as max.");
  }
}
