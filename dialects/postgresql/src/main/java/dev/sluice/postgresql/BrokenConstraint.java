package dev.sluice.postgresql;

import dev.sluice.dialect.Fault;
import io.r2dbc.postgresql.api.ErrorDetails;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Which columns a broken constraint is on. It goes by punctuation, which every language keeps. */
record BrokenConstraint(ErrorDetails error) {
  /** The columns come before any value, as in {@code Key (a, lower(b))=(1, x)}. */
  private static final Pattern KEY = Pattern.compile("(?s)[^(]*+\\((.*?)\\)=\\(");

  /** A name that is not that of a function, a type, or part of a literal. */
  private static final Pattern COLUMN =
      Pattern.compile("(?U)'[^']*+'|::[\\w ]++|\\w++\\(|\"((?:[^\"]|\"\")++)\"|([\\w$]++)");

  private static final Pattern QUOTE = Pattern.compile("[\"«»“”„「」]");

  /**
   * That a row is referred to is told with two tables and the constraint; that one is missing, with
   * one.
   */
  boolean isReferredTo() {
    return QUOTE.matcher(error.getMessage()).results().count() >= 6;
  }

  Fault blame(Fault fault) {
    // The table named may be a partition, or the one that refers. Only a routine writes another.
    boolean elsewhere =
        error
            .getWhere()
            .filter(where -> !where.contains("COPY") || where.contains("PL/"))
            .isPresent();
    return fault.on(elsewhere ? error.getTableName().orElse("") : null, columns());
  }

  private List<String> columns() {
    Matcher key = KEY.matcher(error.getDetail().orElse(""));
    if (error.getColumnName().isPresent() || error.getCode().equals("23514") || !key.lookingAt()) {
      return error.getColumnName().stream().toList();
    } else if (!error.getCode().equals("23505") && !error.getCode().equals("23P01")) {
      // Those of a foreign key are not quoted.
      return List.of(key.group(1).split(", ", -1));
    }
    return COLUMN
        .matcher(key.group(1))
        .results()
        .map(name -> name.group(1) != null ? name.group(1).replace("\"\"", "\"") : name.group(2))
        .filter(Objects::nonNull)
        .toList();
  }
}
