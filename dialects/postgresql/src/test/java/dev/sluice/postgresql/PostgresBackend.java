package dev.sluice.postgresql;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.conformance.Backend;
import dev.sluice.dialect.Dialect;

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
