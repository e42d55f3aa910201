package dev.sluice.postgresql;

import static java.util.stream.Collectors.joining;

import dev.sluice.dialect.Fault;
import io.r2dbc.postgresql.api.ErrorDetails;
import io.r2dbc.postgresql.api.PostgresqlException;
import io.r2dbc.spi.R2dbcException;
import io.r2dbc.spi.R2dbcNonTransientResourceException;
import io.r2dbc.spi.R2dbcRollbackException;
import java.io.IOException;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What PostgreSQL's errors mean. Messages about data quote values, so only their names are passed
 * on.
 */
final class PostgresFaults {
  /**
   * The classes whose messages speak of statements, objects and the server, and never of values.
   */
  private static final Set<String> SAFE_CLASSES =
      Set.of("0A", "25", "28", "2B", "3D", "3F", "42", "53", "54", "55", "57");

  private static final Pattern QUOTED = Pattern.compile("\"(.*)\"");

  private PostgresFaults() {}

  static Fault classify(Throwable error) {
    if (error instanceof PostgresqlException server
        && !server.getErrorDetails().getCode().isEmpty()) {
      return classify(
          server.getErrorDetails(),
          error instanceof R2dbcException driver ? driver.getSql() : null,
          rootOf(error));
    } else if (error instanceof R2dbcRollbackException) {
      return new Fault(
          Fault.Type.OTHER, "the server had already failed the transaction, and rolled it back.");
    }
    for (Throwable cause = error; cause != null; cause = cause.getCause()) {
      if (cause instanceof IOException || cause instanceof R2dbcNonTransientResourceException) {
        Throwable root = cause.getCause() instanceof IOException io ? io : cause;
        return new Fault(
            Fault.Type.CONNECTION_LOST,
            "the connection was lost or refused (" + root.getMessage() + ").");
      }
    }
    boolean unsent =
        error.getClass() == IllegalArgumentException.class
            || error.getClass() == IllegalStateException.class;
    return new Fault(
        Fault.Type.OTHER,
        "the driver threw "
            + error.getClass().getSimpleName()
            + "; see the cause."
            + (unsent
                ? " In SQL of your own, write parameters as :name, and send one statement at a time if it has any."
                : ""));
  }

  private static Fault classify(ErrorDetails error, @Nullable String sql, Throwable root) {
    String state = error.getCode();
    String names =
        Stream.of(
                error.getColumnName().map(name -> "column " + name),
                error.getConstraintName().map(name -> "constraint " + name))
            .flatMap(Optional::stream)
            .collect(joining(", "));
    return switch (state) {
      case "57P01", "57P02", "57P03", "57P05", "25P03", "25P04" ->
          new Fault(Fault.Type.CONNECTION_LOST, error.getMessage() + " (SQLSTATE " + state + ").");

      case "08001" -> Fault.ofState(state, error.getMessage());
      case "08003" -> new Fault(Fault.Type.CONNECTION_LOST, notConnected(error.getMessage(), root));
      case "08006" ->
          Fault.ofState(
              state,
              error.getMessage().contains("SSL")
                  ? error.getMessage() + ". Check sslMode in the URL"
                  : "");
      case "26000", "42P05" ->
          Fault.ofState(
              state,
              error.getMessage()
                  + ". Behind a pooler in transaction mode, add preparedStatementCacheQueries=0 to the URL");
      case "34000" ->
          Fault.ofState(
              state,
              "its cursor is gone. Behind a pooler in transaction mode, read from a connection of your own within a transaction");
      case "55P03" -> Fault.ofState("40001", "a row or table stayed locked");
      case "42601" ->
          Fault.ofState(
              state,
              error.getMessage()
                  + (String.valueOf(sql).contains("?") ? ". Write parameters as :name" : ""));
      case "42P01", "42704", "42883", "3F000" -> Fault.ofState(state, namesFrom(sql, error));
      case "42P10" ->
          Fault.ofState(
              state,
              error.getMessage()
                  + ". An upsert needs a unique index on its key, which a foreign table cannot have");
      default ->
          Fault.ofState(
              state, SAFE_CLASSES.contains(state.substring(0, 2)) ? error.getMessage() : names);
    };
  }

  private static String notConnected(String message, Throwable root) {
    if ("Password must not be null".equals(root.getMessage())) {
      return "the server asks for a password. Give one, as in r2dbc:postgresql://user:password@host/database.";
    }
    return (root instanceof IOException ? root.getMessage() : message)
        + ". Check the host and port, that the server is up and, of several hosts, that one is the primary or has been promoted.";
  }

  private static Throwable rootOf(Throwable error) {
    return error.getCause() == null ? error : rootOf(error.getCause());
  }

  /** A name that the statement does not hold came from a bound value, as in {@code nextval($1)}. */
  private static String namesFrom(@Nullable String sql, ErrorDetails error) {
    String text = String.valueOf(sql).replace("\"", "").toLowerCase(Locale.ROOT);
    return QUOTED
        .matcher(error.getMessage())
        .replaceAll(name -> text.contains(name.group(1).toLowerCase(Locale.ROOT)) ? "$0" : "?");
  }
}
