package dev.sluice.manual;

import dev.sluice.local.LocalPostgres;
import java.util.UUID;

/** The databases that a test may run on. */
public enum Databases {
  H2,
  POSTGRESQL;

  /** The URL of a new, empty database. */
  public String freshUrl() {
    return this == H2 ? "r2dbc:h2:mem:///" + UUID.randomUUID() : LocalPostgres.freshDatabase();
  }
}
