package dev.sluice.h2;

import dev.sluice.dialect.Fault;
import dev.sluice.dialect.Sql;
import io.r2dbc.spi.R2dbcException;
import java.io.IOException;
import java.sql.SQLException;
import java.util.Collections;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.h2.api.ErrorCode;
import org.h2.jdbc.JdbcException;
import org.h2.message.DbException;

/**
 * What H2's errors mean. Each of its messages is a fixed sentence with arguments in quotes, and any
 * argument may be a value. So an argument is passed on only if the statement's text holds it.
 */
final class H2Faults {
  /** A limit to the search among causes, which a routine's exception may join in a ring. */
  private static final int MAX_CAUSES = 32;

  private static final int MAX_ARGUMENTS = 8;

  private static final Pattern SUBJECT =
      Pattern.compile(
          "[^\"]*?(?:for column \"([^\\s\"]+)|violation: \"(?:[^\"(]*? ON )?([^(:\"]*[^(:\" ](?:\\([^)]*\\))?))");

  private static final Pattern ARGUMENT = Pattern.compile("\"[^\"]*+(?:\"\"[^\"]*+)*+\"");

  /** What H2 adds, drops or escapes when it quotes a piece of a statement. */
  private static final Pattern DECORATION =
      Pattern.compile("\\[\\*]|\\\\00[01]\\p{XDigit}|[\\s\"`\\\\]");

  /**
   * The errors whose arguments are settings, types and objects that the statement need not name.
   */
  private static final Set<Integer> OF_OBJECTS =
      Set.of(
          ErrorCode.DATABASE_ALREADY_OPEN_1,
          ErrorCode.UNSUPPORTED_SETTING_1,
          ErrorCode.MUST_GROUP_BY_COLUMN_1,
          ErrorCode.GENERATED_COLUMN_CANNOT_BE_ASSIGNED_1,
          ErrorCode.TYPES_ARE_NOT_COMPARABLE_2,
          ErrorCode.COLUMN_IS_REFERENCED_1,
          ErrorCode.CANNOT_DROP_2);

  private H2Faults() {}

  /** Sets the statement that an error is judged by. H2 names an inner one, which may be a value. */
  static void attribute(Throwable error, Sql statement) {
    reported(error).ifPresent(sql -> ((JdbcException) sql).setSQL(statement.text()));
  }

  static boolean is(Throwable error, int code) {
    return reported(error).filter(sql -> sql.getErrorCode() == code).isPresent();
  }

  static Fault classify(Throwable error) {
    return reported(error)
        .map(H2Faults::classifyReported)
        .orElseGet(
            () ->
                error instanceof R2dbcException driver && driver.getSqlState() != null
                    ? Fault.ofState(driver.getSqlState(), "")
                    : new Fault(
                        Fault.Type.OTHER,
                        "the driver threw "
                            + error.getClass().getSimpleName()
                            + "; see the cause."));
  }

  private static Stream<Throwable> causes(Throwable error) {
    return Stream.iterate(error, Objects::nonNull, Throwable::getCause).limit(MAX_CAUSES);
  }

  /** H2's own exception. For a check that could not be worked out, it is the reason why not. */
  private static Optional<SQLException> reported(Throwable error) {
    return causes(error)
        .filter(JdbcException.class::isInstance)
        .map(SQLException.class::cast)
        .filter(
            sql ->
                sql.getErrorCode() != ErrorCode.CHECK_CONSTRAINT_INVALID || sql.getCause() == null)
        .findFirst();
  }

  private static Fault classifyReported(SQLException error) {
    int code = error.getErrorCode();
    String state = String.valueOf(error.getSQLState());
    if (!state.equals(ErrorCode.getState(code))) {
      return Fault.ofRaised(state, "");
    }
    JdbcException h2 = (JdbcException) error;
    String message = isH2sOwn(english(h2), code) ? english(h2) : "";
    return switch (code) {
      case ErrorCode.REFERENTIAL_INTEGRITY_VIOLATED_PARENT_MISSING_1 ->
          BrokenConstraint.referring(Fault.ofState("23503", subject(message)), message);
      case ErrorCode.REFERENTIAL_INTEGRITY_VIOLATED_CHILD_EXISTS_1 ->
          BrokenConstraint.referred(Fault.ofReferredTo(state, subject(message)), message);
      case ErrorCode.DUPLICATE_KEY_1 ->
          BrokenConstraint.indexed(Fault.ofState(state, subject(message)), message);
      case ErrorCode.CHECK_CONSTRAINT_VIOLATED_1 -> Fault.ofState("23514", subject(message));
      case ErrorCode.NULL_NOT_ALLOWED, ErrorCode.NO_DEFAULT_SET_1 ->
          BrokenConstraint.required(Fault.ofState("23502", subject(message)), message);
      case ErrorCode.NUMERIC_VALUE_OUT_OF_RANGE_2 -> Fault.ofState("22003", "");
      case ErrorCode.SEQUENCE_EXHAUSTED -> Fault.ofState("2200H", "");
      case ErrorCode.SCALAR_SUBQUERY_CONTAINS_MORE_THAN_ONE_ROW -> Fault.ofState("21000", "");
      case ErrorCode.HEX_STRING_ODD_1,
          ErrorCode.HEX_STRING_WRONG_1,
          ErrorCode.INVALID_VALUE_2,
          ErrorCode.INVALID_TO_CHAR_FORMAT,
          ErrorCode.INVALID_TO_DATE_FORMAT,
          ErrorCode.PARSE_ERROR_1,
          ErrorCode.STRING_FORMAT_ERROR_1,
          ErrorCode.SERIALIZATION_FAILED_1,
          ErrorCode.DESERIALIZATION_FAILED_1,
          ErrorCode.STEP_SIZE_MUST_NOT_BE_ZERO ->
          Fault.ofState("22000", "H2 error " + code);
      // These two have the class of bad values, but are about the declaration of a type.
      case ErrorCode.ENUM_EMPTY, ErrorCode.ENUM_DUPLICATE ->
          Fault.ofState("42000", masked(message, h2));
      case ErrorCode.ERROR_EXECUTING_TRIGGER_3, ErrorCode.EXCEPTION_IN_FUNCTION_1 ->
          causes(error).anyMatch(cause -> cause instanceof Error || cause instanceof IOException)
              ? Fault.ofState(state, "a trigger or function could not do its work; see the cause")
              : Fault.ofRaised(state, "");
      case ErrorCode.URL_RELATIVE_TO_CWD ->
          Fault.ofState(
              state,
              "start a relative path with a dot, as in r2dbc:h2:file:///./name, and an absolute one with a fourth slash");
      case ErrorCode.PARAMETER_NOT_SET_1 ->
          Fault.ofState(state, "a parameter has no value; write parameters as :name");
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
          Fault.ofState("42P01", masked(message, h2));
      case ErrorCode.COLUMN_NOT_FOUND_1 -> Fault.ofState("42703", masked(message, h2));
      case ErrorCode.DEADLOCK_1, ErrorCode.STATEMENT_WAS_CANCELED -> Fault.ofState(state, "");
      default ->
          Fault.ofState(
              state,
              state.startsWith("22") || state.startsWith("23")
                  ? subject(message)
                  : OF_OBJECTS.contains(code) ? message : masked(message, h2));
    };
  }

  /** In another language, the English sentence follows on a line of its own. */
  private static String english(JdbcException error) {
    String message = String.valueOf(error.getOriginalMessage());
    return message.substring(message.lastIndexOf('\n') + 1);
  }

  /** A routine may give one of H2's codes to words of its own, which H2 then passes on. */
  private static boolean isH2sOwn(String message, int code) {
    String[] arguments = Collections.nCopies(MAX_ARGUMENTS, "?").toArray(String[]::new);
    String fixed = english((JdbcException) DbException.getJdbcSQLException(code, null, arguments));
    return ARGUMENT.matcher(message).replaceAll("").equals(ARGUMENT.matcher(fixed).replaceAll(""));
  }

  /** The column or constraint, which comes before any value. */
  private static String subject(String message) {
    Matcher subject = SUBJECT.matcher(message);
    return subject.lookingAt()
        ? Objects.requireNonNullElse(subject.group(1), subject.group(2))
            .toLowerCase(Locale.ROOT)
            .replace(" nulls first", "")
        : "";
  }

  private static String masked(String message, JdbcException error) {
    String statement = bare(Objects.requireNonNullElse(error.getSQL(), ""));
    return ARGUMENT
        .matcher(message)
        .replaceAll(
            argument ->
                statement.contains(bare(argument.group())) || listsTheGrammar(message, argument)
                    ? "$0"
                    : "?");
  }

  /** A syntax error ends with the keywords that could have followed. */
  private static boolean listsTheGrammar(String message, MatchResult argument) {
    return message.startsWith("Syntax error")
        && message.substring(0, argument.start()).endsWith("; expected ");
  }

  private static String bare(String sql) {
    return DECORATION.matcher(sql).replaceAll("").toUpperCase(Locale.ROOT);
  }
}
