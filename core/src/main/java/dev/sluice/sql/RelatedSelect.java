package dev.sluice.sql;

import static java.util.stream.Collectors.joining;

import dev.sluice.dialect.Sql;
import dev.sluice.dialect.Syntax;
import dev.sluice.mapping.Kind;
import dev.sluice.mapping.Relation;
import dev.sluice.mapping.SqlType;
import dev.sluice.table.rows.ForeignKey;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Writes the select of a relation's rows for many owners at once. After its cells, each row has the
 * position of its owner's key.
 */
public final class RelatedSelect {
  private RelatedSelect() {}

  /**
   * The related rows that meet some criteria.
   *
   * @param criteria those of the target's rows, whose limit is for each owner
   * @param keys an array for each part of the owners' keys
   */
  public static Select.Written rows(
      SqlText sql, Relation relation, Criteria criteria, Cells cells, List<Sql.Parameter> keys) {
    sql.reserve(keys);
    RowTermWriter row = new RowTermWriter(sql, relation.target(), "t", false);
    List<Operand> computed = cells.computed().stream().map(row::value).toList();
    List<String> columns =
        Stream.concat(cells.stored().expressions().stream(), computed.stream().map(Operand::sql))
            .toList();
    String test = criteria.where().isEmpty() ? "" : " AND " + row.all(criteria.where());
    String order = Select.ordering(row, criteria);
    if (criteria.limit() < 0) {
      sql.add(
          across(sql, relation, String.join(", ", columns), test)
              + (order.isEmpty() ? "" : ", " + order));
    } else {
      String named =
          IntStream.range(0, columns.size())
              .mapToObj(i -> columns.get(i) + " AS c" + i)
              .collect(joining(", "));
      String ranked =
          named
              + ", ROW_NUMBER() OVER (PARTITION BY u.n"
              + (order.isEmpty() ? "" : " ORDER BY " + order)
              + ") AS place";
      sql.add(
              IntStream.range(0, columns.size())
                  .mapToObj(i -> "r.c" + i)
                  .collect(joining(", ", "SELECT ", ", r.n FROM (")))
          .add(across(sql, relation, ranked, test))
          .add(
              ") r WHERE r.place <= "
                  + sql.marker("limit", SqlType.of(Kind.BIGINT), criteria.limit())
                  + " ORDER BY r.n, r.place");
    }
    return new Select.Written(sql.build(), computed);
  }

  /** The rows of a many-to-many's link table. */
  public static Select.Written links(
      SqlText sql, Relation relation, Cells cells, List<Sql.Parameter> keys) {
    sql.reserve(keys);
    return new Select.Written(
        sql.add(children(sql.cross(relation).get(0), cells.stored().sql(), "")).build(), List.of());
  }

  private static String across(SqlText sql, Relation relation, String columns, String test) {
    Syntax syntax = sql.environment().syntax();
    List<ForeignKey> keys = sql.cross(relation);
    ForeignKey last = keys.get(keys.size() - 1);
    if (relation.type() == Relation.Type.BELONGS_TO) {
      return syntax.lookup(last.parent(), last.key(), last.parentOfGiven() + test, columns);
    } else if (relation.link().isEmpty()) {
      return children(last, columns, test);
    }
    String targets =
        IntStream.range(0, last.key().size())
            .mapToObj(i -> syntax.column(last.columns().get(i)) + " AS c" + (i + 1))
            .collect(joining(", "));
    String links = "(" + children(keys.get(0), targets, "") + ") u";
    return syntax.join(
        links, last.parent(), last.parentOfGiven() + test, last.key().get(0), columns);
  }

  private static String children(ForeignKey key, String columns, String test) {
    return key.environment()
        .syntax()
        .lookup(key.child(), key.columns(), key.childOfGiven() + test, columns);
  }
}
