package dev.sluice.postgresql;

import dev.sluice.Database;
import java.util.function.Supplier;

/** A database whose URL is known only once the test class has started its servers. */
class OwnBackend extends PostgresBackend {
  private final Supplier<String> url;

  OwnBackend(Supplier<String> url) {
    super("");
    this.url = url;
  }

  @Override
  public String freshUrl() {
    try (Database db = Database.connect(url.get())) {
      db.sql(
              "select quote_ident(nspname) from pg_namespace where nspname !~ '^(pg_|information_schema)'")
          .as(String.class)
          .all()
          .concatMap(schema -> db.sql("drop schema " + schema + " cascade").execute())
          .then(db.sql("create schema public").execute())
          .block();
    }
    return url.get();
  }
}
