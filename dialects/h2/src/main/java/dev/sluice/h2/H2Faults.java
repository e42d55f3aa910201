package dev.sluice.h2;

import dev.sluice.dialect.Fault;
import io.r2dbc.spi.R2dbcException;
import java.sql.SQLException;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.h2.api.ErrorCode;
import org.h2.jdbc.JdbcException;

/** What H2's errors mean. Its messages quote values, so only the names in them are passed on. */
final class H2Faults {
  private static final Pattern SUBJECT =
      Pattern.compile(
          "for column \"([^\\s\"]+)|violation: \"(?:[^\"(]*? ON )?([^(:\"]+(?:\\([^)]*\\))?)");
  private static final Set<Integer> SAFE_MESSAGES =
      Set.of(
          ErrorCode.WRONG_USER_OR_PASSWORD,
          ErrorCode.DATABASE_ALREADY_OPEN_1,
          ErrorCode.SCHEMA_NOT_FOUND_1,
          ErrorCode.FUNCTION_NOT_FOUND_1,
          ErrorCode.AMBIGUOUS_COLUMN_NAME_1,
          ErrorCode.MUST_GROUP_BY_COLUMN_1,
          ErrorCode.ADMIN_RIGHTS_REQUIRED,
          ErrorCode.NOT_ENOUGH_RIGHTS_FOR_1,
          ErrorCode.DATABASE_IS_READ_ONLY,
          ErrorCode.GENERATED_COLUMN_CANNOT_BE_ASSIGNED_1,
          ErrorCode.TYPES_ARE_NOT_COMPARABLE_2,
          ErrorCode.OUT_OF_MEMORY,
          ErrorCode.UNSUPPORTED_SETTING_1);

  private H2Faults() {}

  static Fault classify(Throwable error) {
    for (Throwable cause = error; cause != null; cause = cause.getCause()) {
      if (cause instanceof SQLException sql && cause instanceof JdbcException h2) {
        return classify(sql.getErrorCode(), sql.getSQLState(), h2.getOriginalMessage());
      }
    }
    return error instanceof R2dbcException driver && driver.getSqlState() != null
        ? Fault.ofState(driver.getSqlState(), "")
        : new Fault(
            Fault.Type.OTHER,
            "the driver threw " + error.getClass().getSimpleName() + "; see the cause.");
  }

  private static Fault classify(int code, String state, String message) {
    return switch (code) {
      case ErrorCode.REFERENTIAL_INTEGRITY_VIOLATED_PARENT_MISSING_1 ->
          Fault.ofState("23503", subject(message));
      case ErrorCode.URL_RELATIVE_TO_CWD ->
          Fault.ofState(
              state,
              "start a relative path with a dot, as in r2dbc:h2:file:///./name, and an absolute one with a fourth slash");
      case ErrorCode.PARAMETER_NOT_SET_1 ->
          Fault.ofState(state, "a parameter has no value; write parameters as :name");
      case ErrorCode.CHECK_CONSTRAINT_VIOLATED_1 -> Fault.ofState("23514", subject(message));
      case ErrorCode.LOCK_TIMEOUT_1, ErrorCode.CONCURRENT_UPDATE_1 ->
          Fault.ofState("40001", "a row stayed locked");
      case ErrorCode.DATABASE_IS_CLOSED,
          ErrorCode.OBJECT_CLOSED,
          ErrorCode.CONNECTION_BROKEN_1,
          ErrorCode.DATABASE_CALLED_AT_SHUTDOWN,
          ErrorCode.IO_EXCEPTION_1,
          ErrorCode.IO_EXCEPTION_2 ->
          Fault.ofState("08006", "H2 error " + code);
      case ErrorCode.TABLE_OR_VIEW_NOT_FOUND_1,
          ErrorCode.TABLE_OR_VIEW_NOT_FOUND_DATABASE_EMPTY_1,
          ErrorCode.TABLE_OR_VIEW_NOT_FOUND_WITH_CANDIDATES_2 ->
          Fault.ofState("42P01", message);
      case ErrorCode.COLUMN_NOT_FOUND_1 -> Fault.ofState("42703", message);
      default ->
          Fault.ofState(
              state,
              state.startsWith("42") || SAFE_MESSAGES.contains(code) ? message : subject(message));
    };
  }

  private static String subject(String message) {
    Matcher subject = SUBJECT.matcher(message);
    return subject.find()
        ? Objects.requireNonNullElse(subject.group(1), subject.group(2))
            .toLowerCase(Locale.ROOT)
            .replace(" nulls first", "")
        : "";
  }
}
