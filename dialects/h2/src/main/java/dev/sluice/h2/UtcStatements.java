package dev.sluice.h2;

import dev.sluice.dialect.Sql;
import java.util.function.Function;

/**
 * Runs statements in UTC, and leaves the connection in its own zone. H2 converts between timestamps
 * with and without a zone by the connection's.
 */
final class UtcStatements {
  private static final String UTC = "UTC";

  private final Link link;

  UtcStatements(Link link) {
    this.link = link;
  }

  <R> R run(Sql sql, Function<Sql, R> statement) {
    String own = link.zone();
    if (own.equals(UTC)) {
      return statement.apply(sql);
    }
    link.setZone(UTC);
    try {
      return statement.apply(sql);
    } finally {
      link.setZone(own);
    }
  }
}
