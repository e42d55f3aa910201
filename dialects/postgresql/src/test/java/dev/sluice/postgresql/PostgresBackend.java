package dev.sluice.postgresql;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.Database;
import dev.sluice.conformance.Backend;
import dev.sluice.dialect.Dialect;
import java.util.Map;
import java.util.Optional;

/** The test server, with some more URL options. */
class PostgresBackend implements Backend {
  private final String options;

  PostgresBackend(String options) {
    this.options = options;
  }

  @Override
  public String freshUrl() {
    TestServer.empty();
    return TestServer.URL + options;
  }

  @Override
  public Dialect dialect() {
    return new PostgresDialect();
  }

  @Override
  public Optional<String> caseBlindText(Database db) {
    db.sql("create extension if not exists citext").execute().block();
    return Optional.of("citext");
  }

  @Override
  public Map<String, String> columnTypes(Database db) {
    return PostgresTypes.in(db);
  }

  @Override
  public Optional<String> caseBlindText(Database db, int length) {
    db.sql(
            "create collation if not exists public.blind (provider = icu, locale = '@colStrength=secondary', deterministic = false)")
        .execute()
        .block();
    return Optional.of("varchar(" + length + ") collate public.blind");
  }

  @Override
  public Optional<String> triggerAgainstDeletes(String table) {
    return Optional.of(
        "create or replace function keep() returns trigger language plpgsql as 'begin raise check_violation; end'; create trigger keep before delete on "
            + table
            + " for each row execute function keep()");
  }

  @Override
  public boolean isStatedLimit(String message) {
    return options.contains("forceBinary=true") && message.contains("cannot read with forceBinary");
  }

  @Override
  public String slowQuery() {
    return "select pg_sleep(120)";
  }

  @Override
  public String busyConnectionsQuery() {
    return "select count(*) from pg_stat_activity where datname = current_database() and backend_type = 'client backend' and pid <> pg_backend_pid() and state <> 'idle'";
  }

  @Override
  public void assertNoLeaks() {
    assertThat(BufferLeaks.drain()).isEmpty();
  }
}
