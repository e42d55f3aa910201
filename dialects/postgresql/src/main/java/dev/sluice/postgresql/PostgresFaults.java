package dev.sluice.postgresql;

import dev.sluice.dialect.Fault;
import dev.sluice.postgresql.wire.SchemaVersion;
import io.r2dbc.postgresql.api.ErrorDetails;
import io.r2dbc.postgresql.api.PostgresqlException;
import io.r2dbc.spi.R2dbcException;
import io.r2dbc.spi.R2dbcNonTransientResourceException;
import io.r2dbc.spi.R2dbcRollbackException;
import java.io.IOException;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What PostgreSQL's errors mean. It goes by their fields, as their words depend on a language. */
final class PostgresFaults {
  /** The server's sources that parse a value, and report a bad one as if it were bad SQL. */
  private static final Set<String> VALUE_PARSERS =
      Set.of(
          "tsquery.c",
          "tsvector_parser.c",
          "jsonpath_scan.l",
          "jsonpath_gram.y",
          "hstore_io.c",
          "ltree_io.c",
          "ltxtquery_io.c");

  /** The server's routines whose limits are those of a table or the server, not of one value. */
  private static final Set<String> SERVER_LIMITS =
      Set.of(
          "GetNewTransactionId",
          "GetNewMultiXactId",
          "CommandCounterIncrement",
          "ExtendBufferedRelShared",
          "ExtendBufferedRelLocal",
          "mdextend",
          "mdzeroextend");

  private PostgresFaults() {}

  static Fault classify(Throwable error) {
    if (error instanceof SchemaVersion.StaleStatementException) {
      return new Fault(
          Fault.Type.CONFLICT,
          "the schema has changed since its statement was prepared; run it, or its whole transaction, again.");
    } else if (error instanceof PostgresqlException server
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
    ServerWords words = new ServerWords(error, sql == null ? "" : sql);
    String detail = words.detail();
    String suffix = (detail.isEmpty() ? "" : ": " + detail) + " (SQLSTATE " + state + ").";
    String routine = error.getRoutine().orElse("");
    if (error.getFile().filter(VALUE_PARSERS::contains).isPresent() && state.equals("42601")) {
      return new Fault(Fault.Type.BAD_VALUE, "a value does not suit its type" + suffix);
    }
    BrokenConstraint broken = new BrokenConstraint(error);
    return switch (state) {
      case "23001", "23502", "23505", "23P01" -> broken.blame(Fault.ofState(state, detail));
      case "23503" ->
          broken.blame(
              broken.isReferredTo()
                  ? Fault.ofReferredTo(state, detail)
                  : Fault.ofState(state, detail));
      case "23514" ->
          routine.equals("ExecFindPartition")
              ? new Fault(
                  Fault.Type.CONSTRAINT,
                  "the table has no partition for the row"
                      + suffix
                      + " Add one that covers it, or a default partition.")
              : routine.equals("ExecPartitionCheckEmitError")
                  ? new Fault(
                      Fault.Type.CONSTRAINT, "the row does not belong in that partition" + suffix)
                  : Fault.ofState(state, detail);
      case "57P01", "57P02", "57P03", "57P04", "57P05", "25P03", "25P04" ->
          new Fault(Fault.Type.CONNECTION_LOST, "the server ended the session" + suffix);
      case "08003" ->
          words.areSafe()
              ? new Fault(Fault.Type.CONNECTION_LOST, notConnected(detail, root))
              : Fault.ofState(state, detail);
      case "08006" ->
          Fault.ofState(state, detail.contains("SSL") ? detail + ". Check sslMode in the URL" : "");
      // A row cannot spoil the framing of a binary COPY.
      case "22P04" -> new Fault(Fault.Type.OTHER, "the data of a COPY is malformed" + suffix);
      case "08P01" ->
          routine.equals("exec_bind_message")
              ? new Fault(
                  Fault.Type.OTHER, "a parameter has no value; write parameters as :name" + suffix)
              : Fault.ofState(state, detail);
      case "25P02" -> Fault.ofState(state, "an earlier statement failed; roll back");
      case "26000", "42P05" ->
          advised(
              state,
              detail,
              "Behind a pooler in transaction mode, add preparedStatementCacheQueries=0 to the URL");
      case "34000" ->
          Fault.ofState(
              state,
              "its cursor is gone. Behind a pooler in transaction mode, read from a connection of your own within a transaction");
      case "42501" ->
          routine.equals("ExecWithCheckOptions")
              ? new Fault(
                  Fault.Type.CONSTRAINT, "a row-level security policy refused the row" + suffix)
              : Fault.ofState(state, detail);
      case "42601" ->
          String.valueOf(sql).contains("?")
              ? advised(state, detail, "Write parameters as :name")
              : routine.equals("exec_parse_message")
                  ? advised(state, detail, "Send one statement at a time if it has parameters")
                  : Fault.ofState(state, detail);
      case "42P10" ->
          advised(
              state,
              detail,
              "An upsert needs a unique index on its key, which a foreign table cannot have");
      case "54000" ->
          SERVER_LIMITS.contains(routine)
              ? Fault.ofState(state, detail)
              : new Fault(
                  Fault.Type.BAD_VALUE, "a value is too large for its index, row or type" + suffix);
      // Routines that call each other without end leave a line of context for each call.
      case "54001" ->
          error.getWhere().orElse("").lines().count() > 10
              ? Fault.ofState(state, "triggers or functions call each other too deeply")
              : new Fault(
                  Fault.Type.BAD_VALUE, "a value or a condition is nested too deeply" + suffix);
      case "55P03" -> Fault.ofState("40001", "a row or table stayed locked");
      default ->
          state.startsWith("P0") || routine.equals("exec_stmt_raise")
              ? Fault.ofRaised(state, detail)
              : Fault.ofState(state, detail);
    };
  }

  private static Fault advised(String state, String detail, String advice) {
    return Fault.ofState(state, detail.isEmpty() ? advice : detail + ". " + advice);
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
}
