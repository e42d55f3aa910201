package dev.sluice.benchmarks.harness;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sluice.local.LocalPostgres;
import io.r2dbc.spi.ConnectionFactoryOptions;
import io.zonky.test.db.postgres.embedded.EmbeddedPostgres;
import java.io.IOException;
import java.net.URLEncoder;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A database of the benchmark's own, on a server that it starts or on one that is given. */
public final class Postgres implements AutoCloseable {
  private final String name = "sluice_benchmark_" + ProcessHandle.current().pid();
  private final @Nullable EmbeddedPostgres embedded;
  private final ConnectionFactoryOptions server;

  /** Takes the R2DBC URL of a server, or starts one if that is empty. */
  public Postgres(String url) throws IOException, SQLException {
    // The embedded server's own defaults give up durability.
    embedded =
        !url.isEmpty()
            ? null
            : LocalPostgres.builder()
                .setServerConfig("fsync", "on")
                .setServerConfig("synchronous_commit", "on")
                .start();
    server = ConnectionFactoryOptions.parse(embedded == null ? url : LocalPostgres.url(embedded));
    administer("create database " + name);
  }

  public String host() {
    return server.getRequiredValue(ConnectionFactoryOptions.HOST).toString();
  }

  public int port() {
    return server.getValue(ConnectionFactoryOptions.PORT) instanceof Integer port ? port : 5432;
  }

  public String user() {
    return server.getRequiredValue(ConnectionFactoryOptions.USER).toString();
  }

  public String password() {
    return Objects.toString(server.getValue(ConnectionFactoryOptions.PASSWORD), "");
  }

  public String database() {
    return name;
  }

  /** The database's R2DBC URL, with options such as {@code maxSize=4}. */
  public String url(String... options) {
    String login = escape(user()) + (password().isEmpty() ? "" : ":" + escape(password()));
    String query = options.length == 0 ? "" : "?" + String.join("&", options);
    return "r2dbc:postgresql://" + login + "@" + host() + ":" + port() + "/" + name + query;
  }

  /** The database's JDBC URL, with the login. */
  public String jdbcUrl() {
    return "jdbc:postgresql://%s:%d/%s?user=%s&password=%s"
        .formatted(host(), port(), name, escape(user()), escape(password()));
  }

  /** A new JDBC connection to the database, with options for that driver. */
  public Connection jdbc(String... options) throws SQLException {
    return connect(name + "?" + String.join("&", options));
  }

  /** The version and the settings that matter most, as the server reports them. */
  public String describe() throws SQLException {
    try (Connection connection = jdbc();
        Statement statement = connection.createStatement();
        ResultSet settings =
            statement.executeQuery(
                "select string_agg(name || '=' || current_setting(name), ', ' order by name) from pg_settings"
                    + " where name in ('fsync', 'synchronous_commit', 'shared_buffers', 'wal_level')")) {
      settings.next();
      return "PostgreSQL "
          + connection.getMetaData().getDatabaseProductVersion()
          + " ("
          + settings.getString(1)
          + ")";
    }
  }

  @Override
  public void close() throws IOException, SQLException {
    if (embedded == null) {
      administer("drop database " + name + " with (force)");
    } else {
      embedded.close();
    }
  }

  private void administer(String sql) throws SQLException {
    String home = Objects.toString(server.getValue(ConnectionFactoryOptions.DATABASE), "postgres");
    try (Connection connection = connect(home);
        Statement statement = connection.createStatement()) {
      statement.execute(sql);
    }
  }

  private Connection connect(String path) throws SQLException {
    return DriverManager.getConnection(
        "jdbc:postgresql://" + host() + ":" + port() + "/" + path, user(), password());
  }

  private static String escape(String text) {
    return URLEncoder.encode(text, UTF_8).replace("+", "%20");
  }
}
