package dev.sluice.postgresql;

import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toSet;

import io.r2dbc.postgresql.api.ErrorDetails;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * What may be repeated of an error. A message of any class can quote a value, in any language, even
 * where the statement binds none, as a {@code FETCH} or a commit shows. So the message is passed on
 * only where no value can have reached it, and otherwise only names are.
 */
record ServerWords(ErrorDetails error, String sql) {
  /** The states whose messages, as the server's own code words them, speak only of objects. */
  private static final Set<String> OF_OBJECTS =
      Set.of("08001", "25006", "26000", "428C9", "42P05", "42P10", "42P18", "53100", "53200");

  private static final Pattern DDL =
      Pattern.compile("(?i)(?:\\s|--.*+)*+(?:create|alter|drop|comment|truncate|grant|revoke)\\b");
  private static final Pattern MARKER = Pattern.compile("\\$\\d");
  private static final Pattern NAME =
      Pattern.compile(
          "(?iU)\"([^\"]++)\"|\\b(?:from|join|into|update|table)\\s++(?:\\w++\\.)?+(\\w++)");
  private static final Pattern BETWEEN_WORDS = Pattern.compile("(?U)\\W+");

  /** The message if it is safe, or else the names that the error is about; it may be empty. */
  String detail() {
    return areSafe() ? error.getMessage() : names();
  }

  /** Whether the message cannot hold a bound value. */
  boolean areSafe() {
    String state = error.getCode();
    if (error.getRoutine().filter("connect_pg_server"::equals).isPresent()) {
      // It names the foreign server that is out of reach, whatever row was on its way there.
      return true;
    } else if (state.startsWith("22") || state.startsWith("23") || error.getWhere().isPresent()) {
      // It is about data, or came from a routine or a remote server, whose words are its own.
      return false;
    }
    return precedesBinding()
        || concernsTheSession()
        || OF_OBJECTS.contains(state)
        || (DDL.matcher(sql).lookingAt() && !MARKER.matcher(sql).find());
  }

  /** Only the parser gives a position in the statement. */
  private boolean precedesBinding() {
    return error.getPosition().isPresent()
        || error.getRoutine().filter("exec_parse_message"::equals).isPresent();
  }

  /** The driver and a pooler name no routine of the server. */
  private boolean concernsTheSession() {
    return "FATAL".equals(error.getSeverityNonLocalized())
        || (error.getCode().startsWith("08") && error.getRoutine().isEmpty());
  }

  private String names() {
    String fields =
        Stream.of(
                error.getColumnName().map(name -> "column " + name),
                error.getConstraintName().map(name -> "constraint " + name))
            .flatMap(Optional::stream)
            .collect(joining(", "));
    return fields.isEmpty() && !error.getCode().startsWith("22") ? namesInTheSql() : fields;
  }

  /** The names of the statement that the message mentions. They are copied from the statement. */
  private String namesInTheSql() {
    Set<String> mentioned =
        BETWEEN_WORDS.splitAsStream(error.getMessage().toLowerCase(Locale.ROOT)).collect(toSet());
    return NAME.matcher(sql)
        .results()
        .map(name -> name.group(name.group(1) == null ? 2 : 1))
        .filter(name -> mentioned.contains(name.toLowerCase(Locale.ROOT)))
        .distinct()
        .collect(joining(", "));
  }
}
