package dev.sluice.h2;

import dev.sluice.dialect.Fault;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.h2.util.StringUtils;

/** Adds to a fault the table and columns that H2's message names, which come before any value. */
final class BrokenConstraint {
  private static final String NAME = "(?:(?:U&)?\"(?:[^\"]++|\"\")*+\"|[^\\s.,():\"]++)";
  private static final String TABLE = NAME + "\\.(" + NAME + ")";
  private static final String COLUMNS = "\\(((?:" + NAME + "|[, ])*+)\\)";
  private static final String CONSTRAINT = "(?s).*?: " + TABLE + " FOREIGN KEY" + COLUMNS;

  private static final Pattern INDEXED =
      Pattern.compile("(?:" + NAME + "[. ])+?ON " + TABLE + COLUMNS);
  private static final Pattern FOREIGN_KEY =
      Pattern.compile(CONSTRAINT + " REFERENCES " + TABLE + COLUMNS);
  private static final Pattern COLUMN = Pattern.compile("(?:^|, )(" + NAME + ")");
  private static final Pattern ARGUMENT = Pattern.compile("\"((?:[^\"]++|\"\")*+)\"");

  private BrokenConstraint() {}

  static Fault indexed(Fault fault, String message) {
    return found(fault, INDEXED, 1, message);
  }

  static Fault referring(Fault fault, String message) {
    return found(fault, FOREIGN_KEY, 1, message);
  }

  static Fault referred(Fault fault, String message) {
    return found(fault, FOREIGN_KEY, 3, message);
  }

  static Fault required(Fault fault, String message) {
    return fault.on(null, List.of(argument(message)));
  }

  private static Fault found(Fault fault, Pattern pattern, int table, String message) {
    Matcher found = pattern.matcher(argument(message));
    return !found.lookingAt()
        ? fault
        : fault.on(
            unquoted(found.group(table)),
            COLUMN
                .matcher(found.group(table + 1))
                .results()
                .map(column -> unquoted(column.group(1)))
                .toList());
  }

  /** The first argument, as it was before H2 quoted it. */
  private static String argument(String message) {
    Matcher quoted = ARGUMENT.matcher(message);
    return quoted.find() ? quoted.group(1).replace("\"\"", "\"").replace("\\\\", "\\") : "";
  }

  private static String unquoted(String name) {
    if (!name.endsWith("\"")) {
      return name;
    }
    String inner = name.substring(name.indexOf('"') + 1, name.length() - 1).replace("\"\"", "\"");
    return name.startsWith("U&") ? StringUtils.decodeUnicodeStringSQL(inner, '\\') : inner;
  }
}
