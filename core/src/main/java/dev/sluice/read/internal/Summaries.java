package dev.sluice.read.internal;

import dev.sluice.connection.internal.Operation;
import dev.sluice.query.Field;
import dev.sluice.query.internal.Term;
import dev.sluice.sql.Criteria;
import dev.sluice.sql.Select;
import dev.sluice.sql.SqlText;
import java.math.BigDecimal;
import java.util.function.Function;
import reactor.core.publisher.Mono;

/** The one value that sums up the rows, or groups, of a query. */
final class Summaries {
  private Summaries() {}

  static Mono<Long> count(Criteria rows) {
    return SelectResults.locking(rows, countUnlocked(rows));
  }

  /** As {@link #count}, for a caller that needs no lock to last. */
  static Mono<Long> countUnlocked(Criteria rows) {
    return value(rows, "count", sql -> Select.count(sql, rows)).cast(Long.class);
  }

  static Mono<BigDecimal> sum(Criteria rows, Field<?, ?> field) {
    return SelectResults.locking(
            rows, value(rows, "sum", sql -> Select.sum(sql, rows, Term.of(field))))
        .cast(BigDecimal.class);
  }

  @SuppressWarnings("unchecked") // A field's values are of its type.
  static <V> Mono<V> extreme(Criteria rows, Field<?, V> field, boolean largest) {
    return (Mono<V>)
        SelectResults.locking(
            rows,
            value(
                rows,
                largest ? "max" : "min",
                sql -> Select.extreme(sql, rows, Term.of(field), largest)));
  }

  private static Mono<Object> value(
      Criteria rows, String name, Function<SqlText, Select.Written> write) {
    String operation = rows.model() + "." + name;
    return SqlText.run(
            rows.environment(),
            write,
            select ->
                rows.environment()
                    .statements()
                    .list(
                        Operation.read(operation),
                        select.sql(),
                        row -> NullMark.mark(ValueOutput.first(row, select.computed()))))
        .mapNotNull(found -> NullMark.one(found, Object.class, () -> operation));
  }
}
