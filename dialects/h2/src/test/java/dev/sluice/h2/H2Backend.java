package dev.sluice.h2;

import dev.sluice.Database;
import dev.sluice.conformance.Backend;
import dev.sluice.dialect.Dialect;
import java.util.Optional;
import java.util.UUID;

class H2Backend implements Backend {
  @Override
  public String freshUrl() {
    return "r2dbc:h2:mem:///" + UUID.randomUUID();
  }

  @Override
  public Dialect dialect() {
    return new H2Dialect();
  }

  @Override
  public Optional<String> caseBlindText(Database db) {
    return Optional.of("varchar_ignorecase");
  }

  @Override
  public String slowQuery() {
    return "select sum(a.x * b.x) from system_range(1, 1000000) a, system_range(1, 1000000) b";
  }

  @Override
  public String busyConnectionsQuery() {
    return "select count(*) from information_schema.sessions where session_id <> session_id() and (contains_uncommitted or executing_statement is not null)";
  }
}
