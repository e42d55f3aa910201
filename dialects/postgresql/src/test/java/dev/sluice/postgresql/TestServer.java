package dev.sluice.postgresql;

import dev.sluice.Database;
import dev.sluice.local.LocalPostgres;

/** The database that most tests share, and empty before they start. */
final class TestServer {
  /** It always has a query part. */
  static final String URL = LocalPostgres.freshDatabase();

  private static final Database OWN = Database.connect(URL + "&maxSize=1");

  private TestServer() {}

  static void empty() {
    empty(OWN);
  }

  static void empty(Database database) {
    database
        .sql(
            "select quote_ident(nspname) from pg_namespace where nspname !~ '^(pg_|information_schema)'")
        .as(String.class)
        .all()
        .concatMap(schema -> database.sql("drop schema " + schema + " cascade").execute())
        .then(database.sql("create schema public").execute())
        .block();
  }
}
