package dev.sluice.dialect;

import dev.sluice.annotation.Machinery;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * What a driver's exception means. A duplicate key, a constraint and a bad value are the fault of a
 * row, which a load may reject; any other type stops the load.
 *
 * @param type what a caller can do about it
 * @param reason a sentence about it that holds no bound value
 * @param table the table of a broken constraint, or null if it is the one that was written
 * @param columns that constraint's columns, if they are known
 */
@Machinery
public record Fault(Type type, String reason, @Nullable String table, List<String> columns) {
  private static final Pattern STATE = Pattern.compile("[0-9A-Z]{5}");

  /** The classes of SQLSTATE that databases give a meaning; the others are a routine's to use. */
  private static final Pattern DEFINED_CLASS =
      Pattern.compile("0[1-38-9ABFLPZ]|2[0-8BDF]|3[489BDF]|4[024]|5[3-578]|F0|H[VY]|XX");

  /** The classes of fault. */
  public enum Type {
    /** A primary or unique key was repeated. */
    DUPLICATE_KEY,
    /** Another constraint was broken, or a trigger or function refused the work. */
    CONSTRAINT,
    /** A value does not suit its column. */
    BAD_VALUE,
    /** A serialization failure, deadlock or lock timeout. */
    CONFLICT,
    /** The statement was stopped. */
    TIMEOUT,
    /** The connection is gone, so the server's answer never came. */
    CONNECTION_LOST,
    /** Anything else. */
    OTHER
  }

  /** A fault that names no columns. */
  public Fault(Type type, String reason) {
    this(type, reason, null, List.of());
  }

  /** This fault, as one of a constraint on those columns. */
  public Fault on(@Nullable String constrained, List<String> names) {
    return new Fault(type, reason, constrained, List.copyOf(names));
  }

  /**
   * Classifies by standard SQLSTATE.
   *
   * @param detail what else may be said, with no bound value in it; may be empty
   */
  public static Fault ofState(String state, String detail) {
    String suffix = suffix(state, detail);
    return switch (state) {
      case "09000", "20000", "38000" -> refusal(suffix);
      case "21000" -> badValue("several rows matched where one may" + suffix);
      case "22001" -> badValue("a value is too long for its column" + suffix);
      case "22003" -> badValue("a number is out of range" + suffix);
      case "2200H" ->
          other("a sequence has run out of numbers" + suffix + " Widen its type or its limit.");
      case "22012" -> badValue("a division by zero" + suffix);
      case "23001" -> ofReferredTo(state, detail);
      case "23502" ->
          constraint(
              "a required column was null"
                  + suffix
                  + " Give it a value or a default; a key that is left null needs an identity column.");
      case "23503" -> constraint("a foreign key would refer to no row" + suffix);
      case "23505" -> new Fault(Type.DUPLICATE_KEY, "a row with that key already exists" + suffix);
      case "23514" -> constraint("a check constraint was broken" + suffix);
      case "25006" -> other("the transaction or the server is read-only" + suffix);
      case "40002" -> constraint("a deferred constraint was broken" + suffix);
      // Its class is that of conflicts, which are retried, but this work may have been stored.
      case "40003" ->
          new Fault(
              Type.CONNECTION_LOST, "the database does not know whether it completed" + suffix);
      case "42501" -> other("the user lacks a privilege" + suffix);
      case "42P01" ->
          other(
              "a table is missing"
                  + suffix
                  + " Check its name, or make it with schema().create or Spring's sluice.schema.");
      case "42703" ->
          other(
              "a column is missing"
                  + suffix
                  + " Check its name. schema().plan shows what the table of a class lacks.");
      case "44000" -> constraint("a row would not be in the view that it was written to" + suffix);
      case "57014" -> new Fault(Type.TIMEOUT, "the statement was cancelled or timed out" + suffix);
      default -> ofClass(state.substring(0, Math.min(2, state.length())), suffix);
    };
  }

  /**
   * Classifies an error that a trigger or function raised by its own choice. That is a refusal of
   * the work, unless its SQLSTATE has another meaning.
   *
   * @param state whatever the routine gave, which is shown only if it has the form of a SQLSTATE
   * @param detail as for {@link #ofState}
   */
  public static Fault ofRaised(String state, String detail) {
    if (!STATE.matcher(state).matches()) {
      return refusal(suffix("45000", detail));
    }
    return DEFINED_CLASS.matcher(state).lookingAt()
        ? ofState(state, detail)
        : refusal(suffix(state, detail));
  }

  /** That other rows refer to a row, which most databases give the SQLSTATE of a missing parent. */
  public static Fault ofReferredTo(String state, String detail) {
    return constraint(
        "other rows still refer to a row that would be deleted, or whose key would change"
            + suffix(state, detail)
            + " Delete or move those rows first.");
  }

  private static Fault ofClass(String stateClass, String suffix) {
    return switch (stateClass) {
      case "08" -> new Fault(Type.CONNECTION_LOST, "the connection was lost" + suffix);
      case "0A" -> other("the database does not support it" + suffix);
      case "22" -> badValue("a value does not suit its type" + suffix);
      case "23" -> constraint("a constraint was broken" + suffix);
      case "25", "2D", "3B" -> other("the state of the transaction does not allow it" + suffix);
      case "40" ->
          new Fault(
              Type.CONFLICT,
              "it conflicted with another transaction; run the whole transaction again" + suffix);
      case "53" -> other("the server is short of disk, memory or connections" + suffix);
      case "54" -> other("it passed a limit of the database" + suffix);
      case "58", "XX" -> other("the database failed" + suffix + " See the cause, and its log.");
      default -> other("the database refused it" + suffix);
    };
  }

  private static String suffix(String state, String detail) {
    return (detail.isEmpty() ? "" : ": " + detail) + " (SQLSTATE " + state + ").";
  }

  private static Fault refusal(String suffix) {
    return constraint("a trigger or function refused it" + suffix + " The cause has its words.");
  }

  private static Fault constraint(String reason) {
    return new Fault(Type.CONSTRAINT, reason);
  }

  private static Fault badValue(String reason) {
    return new Fault(Type.BAD_VALUE, reason);
  }

  private static Fault other(String reason) {
    return new Fault(Type.OTHER, reason);
  }
}
