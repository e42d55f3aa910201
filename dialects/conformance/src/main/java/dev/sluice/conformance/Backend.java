package dev.sluice.conformance;

import dev.sluice.Database;
import dev.sluice.annotation.Machinery;
import dev.sluice.dialect.Dialect;
import io.r2dbc.spi.ConnectionFactory;
import io.r2dbc.spi.ConnectionFactoryOptions;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;

/** A real database for the suite to run on. */
@Machinery
public interface Backend {
  /** Empties the database, or picks a new one, and gives its URL. It is called before each test. */
  String freshUrl();

  /** The dialect under test. */
  Dialect dialect();

  /** A query that keeps the server busy for at least a minute unless it is stopped. */
  String slowQuery();

  /** Counts the other connections that are running a statement or are in a transaction. */
  String busyConnectionsQuery();

  /** The factory beneath the suite's pool. */
  default ConnectionFactory factory(String url) {
    return dialect().connectionFactory(ConnectionFactoryOptions.parse(url));
  }

  /** Whether a running statement can be stopped through {@link #factory}. */
  default boolean stopsStatements() {
    return true;
  }

  /** The longest duration that the suite stores, with either sign. */
  default Duration longestDuration() {
    return Duration.ofDays(100_000_000);
  }

  /** The name of a text type that ignores case, after whatever that database needs to have it. */
  default Optional<String> caseBlindText(Database db) {
    return Optional.empty();
  }

  /**
   * Each type that a column can have, with the SQL of a value of it, after whatever the database
   * needs to have them. An enum's labels are {@code CALM} and {@code WILD}.
   */
  default Map<String, String> columnTypes(Database db) {
    return Map.of();
  }

  /**
   * A pattern for those of the types, and of their arrays, that no {@code String} can stand for.
   */
  default String typesWithoutText() {
    return "";
  }

  /**
   * A text type of that length which ignores case, after whatever the database needs to have it.
   */
  default Optional<String> caseBlindText(Database db, int length) {
    return Optional.empty();
  }

  /** SQL that makes a trigger refuse every delete from a table, as a broken constraint. */
  default Optional<String> triggerAgainstDeletes(String table) {
    return Optional.empty();
  }

  /** Whether an error of reading a column is one that the manual states for these settings. */
  default boolean isStatedLimit(String message) {
    return false;
  }

  /** Fails if the driver has lost any buffer. It is called after each group of tests. */
  default void assertNoLeaks() {}
}
