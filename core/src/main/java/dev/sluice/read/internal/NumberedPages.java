package dev.sluice.read.internal;

import static java.util.Objects.requireNonNull;

import dev.sluice.dialect.Row;
import dev.sluice.error.InvalidInputException;
import dev.sluice.mapping.Kind;
import dev.sluice.mapping.Property;
import dev.sluice.mapping.SqlType;
import dev.sluice.query.internal.Term;
import dev.sluice.read.NumberedPage;
import dev.sluice.sql.Cells;
import dev.sluice.sql.Criteria;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import java.util.stream.Stream;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** Pages by number. The total comes with each row, so both are of one moment. */
final class NumberedPages {
  private static final SqlType COUNT = SqlType.of(Kind.BIGINT);

  private NumberedPages() {}

  static <R> Mono<NumberedPage<R>> at(SelectResults<R> query, int number, int size) {
    Criteria all = query.criteria();
    Keyset.requirePageable(all, size);
    if (number < 0) {
      throw new InvalidInputException("The number of a page must not be negative. The first is 0.");
    }
    long offset = (long) number * size;
    Cells cells = query.output().cells();
    AtomicLong total = new AtomicLong();
    Flux<Object> rows =
        SelectResults.rows(
            settled(all, cells).limited(size).skipping(offset),
            cells,
            true,
            computed -> {
              Function<Row, Object> reader = query.output().reader(computed);
              return row -> {
                total.set(((Number) requireNonNull(row.get(cells.width(), COUNT))).longValue());
                return reader.apply(row);
              };
            });
    return query
        .results(rows)
        .collectList()
        .flatMap(
            items -> {
              // Skipping locked rows can leave a page short of what the total implies.
              if (!items.isEmpty() || (offset == 0 && !all.isLocking())) {
                return Mono.just(new NumberedPage<>(List.copyOf(items), number, size, total.get()));
              }
              // No row brought the total. One that reaches into this page comes of rows added
              // since.
              return Summaries.count(all.locked(""))
                  .flatMap(
                      count ->
                          count > offset && !all.isLocking()
                              ? at(query, number, size)
                              : Mono.just(new NumberedPage<>(List.<R>of(), number, size, count)));
            });
  }

  /** With ties broken, so that no row is on two pages. */
  private static Criteria settled(Criteria criteria, Cells cells) {
    List<Term> groups = criteria.grouping().by();
    List<Property> key = criteria.model().key();
    Stream<Term> identity =
        groups != null
            ? groups.stream()
            : (key.isEmpty() ? cells.stored().properties() : key)
                .stream()
                    .filter(part -> part.type().kind() != Kind.JSON && !part.isBinary())
                    .map(part -> Term.column(part.name()));
    return criteria.ordered(
        Stream.concat(
                criteria.order().stream(), identity.map(term -> new Criteria.Step(term, false)))
            .toList());
  }
}
