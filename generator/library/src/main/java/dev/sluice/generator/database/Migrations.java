package dev.sluice.generator.database;

import dev.sluice.catalog.Catalog;
import dev.sluice.error.SluiceException;
import dev.sluice.generator.domain.Findings;
import io.zonky.test.db.postgres.embedded.EmbeddedPostgres;
import java.io.IOException;
import java.nio.charset.CharacterCodingException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.sql.DataSource;
import org.h2.jdbcx.JdbcDataSource;

/**
 * Applies a folder of migrations to a throwaway database. JDBC runs them, as it does for Flyway.
 */
public record Migrations(Path folder, Map<String, String> placeholders, Findings findings) {
  private static final Pattern PLACEHOLDER = Pattern.compile("\\$\\{([^}]+)}");

  /** A file is one transaction, in which PostgreSQL refuses this word. The index is the same. */
  private static final Pattern CONCURRENTLY = Pattern.compile("(?i)\\b(index\\s+)concurrently\\b");

  private static final Pattern POSITION = Pattern.compile("\\n\\s*Position: ([1-9]\\d*)");
  private static final Pattern COPY_FROM_STDIN =
      Pattern.compile("(?im)^\\s*copy\\s[^;]*\\bfrom\\s+stdin\\b");

  private static final int LIMIT_IN_SECONDS = 300;

  /** What the database has once they are all applied. */
  public Catalog apply(boolean h2) throws IOException {
    List<Path> files = MigrationFiles.in(folder, findings);
    findings.requireNoFault();
    return h2 ? onH2(files) : onPostgres(files);
  }

  private Catalog onH2(List<Path> files) throws IOException {
    String name = "migrations" + UUID.randomUUID();
    JdbcDataSource source = new JdbcDataSource();
    source.setURL("jdbc:h2:mem:" + name);
    source.setUser("sa");
    // The database lasts as long as its last connection.
    try (Connection anchor = source.getConnection()) {
      run(files, source, "PUBLIC");
      return LiveDatabase.inspect(
          "r2dbc:h2:mem://" + anchor.getMetaData().getUserName() + "@/" + name, findings);
    } catch (SQLException e) {
      throw new SluiceException("H2 did not start: " + e.getMessage(), e);
    }
  }

  private Catalog onPostgres(List<Path> files) throws IOException {
    try (EmbeddedPostgres server =
        EmbeddedPostgres.builder()
            .setServerConfig("listen_addresses", "127.0.0.1")
            .setPGStartupWait(Duration.ofMinutes(1))
            .start()) {
      // The driver then sends a file whole, so that the position of an error counts from its start.
      run(files, server.getPostgresDatabase(Map.of("preferQueryMode", "simple")), "public");
      return LiveDatabase.inspect(
          "r2dbc:postgresql://postgres@127.0.0.1:" + server.getPort() + "/postgres", findings);
    }
  }

  /** Each file has a connection of its own, so that what it sets does not reach the next. */
  private void run(List<Path> files, DataSource source, String schema) throws IOException {
    Map<String, String> values = new HashMap<>(placeholders);
    values.putIfAbsent("flyway:defaultSchema", schema);
    for (Path file : files) {
      String sql = text(file, values);
      try (Connection connection = source.getConnection();
          Statement statement = connection.createStatement()) {
        statement.setEscapeProcessing(false);
        statement.setQueryTimeout(LIMIT_IN_SECONDS);
        statement.execute(sql);
      } catch (SQLException e) {
        throw new SluiceException(failure(file, sql, String.valueOf(e.getMessage())));
      }
    }
  }

  private static String failure(Path file, String sql, String message) {
    StringBuilder text = new StringBuilder("The migration " + file + " failed");
    Matcher position = POSITION.matcher(message);
    if (position.find()) {
      long before =
          sql.codePoints()
              .limit(Long.parseLong(position.group(1)) - 1)
              .filter(c -> c == '\n')
              .count();
      text.append(" at line ").append(before + 1);
    }
    // H2 would go on to quote the whole script, with the values of its placeholders.
    text.append(": ").append(position.replaceFirst("").replaceFirst("(?s); SQL statement:.*", ""));
    PLACEHOLDER
        .matcher(sql)
        .results()
        .map(MatchResult::group)
        .distinct()
        .forEach(
            name ->
                text.append("\n  ")
                    .append(name)
                    .append(
                        " has no value. Give it one with the setting placeholders, or --placeholder."));
    if (COPY_FROM_STDIN.matcher(sql).find()) {
      text.append("\n  COPY ... FROM stdin is not run. Write the rows as INSERT statements.");
    }
    return text.toString();
  }

  private static String text(Path file, Map<String, String> values) throws IOException {
    try {
      String sql =
          CONCURRENTLY.matcher(Files.readString(file).replaceFirst("^\uFEFF", "")).replaceAll("$1");
      return PLACEHOLDER
          .matcher(sql)
          .replaceAll(
              found ->
                  Matcher.quoteReplacement(values.getOrDefault(found.group(1), found.group())));
    } catch (CharacterCodingException e) {
      throw new SluiceException("The migration " + file + " is not UTF-8. Save it as that.", e);
    }
  }
}
