package dev.sluice.dialect;

/**
 * What a driver's exception means.
 *
 * @param type what a caller can do about it
 * @param reason a sentence about it that holds no bound value
 */
public record Fault(Type type, String reason) {
  /** The classes of fault. */
  public enum Type {
    /** A primary or unique key was repeated. */
    DUPLICATE_KEY,
    /** Another constraint was broken. */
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

  /**
   * Classifies by standard SQLSTATE.
   *
   * @param detail what else may be said, with no bound value in it; may be empty
   */
  public static Fault ofState(String state, String detail) {
    String suffix = (detail.isEmpty() ? "" : ": " + detail) + " (SQLSTATE " + state + ").";
    return switch (state) {
      case "23505" -> new Fault(Type.DUPLICATE_KEY, "a row with that key already exists" + suffix);
      case "23502" ->
          new Fault(
              Type.CONSTRAINT,
              "a required column was null"
                  + suffix
                  + " Give it a value or a default; a key that is left null needs an identity column.");
      case "23503" -> new Fault(Type.CONSTRAINT, "a foreign key would refer to no row" + suffix);
      case "23514" -> new Fault(Type.CONSTRAINT, "a check constraint was broken" + suffix);
      case "22001" -> new Fault(Type.BAD_VALUE, "a value is too long for its column" + suffix);
      case "22003" -> new Fault(Type.BAD_VALUE, "a number is out of range" + suffix);
      case "22012" -> new Fault(Type.BAD_VALUE, "a division by zero" + suffix);
      // Its class is that of conflicts, which are retried, but this work may have been stored.
      case "40003" ->
          new Fault(
              Type.CONNECTION_LOST, "the database does not know whether it completed" + suffix);
      case "42P01" ->
          new Fault(
              Type.OTHER,
              "a table is missing"
                  + suffix
                  + " Check its name, or make it with schema().create or Spring's sluice.schema.");
      case "42703" ->
          new Fault(
              Type.OTHER,
              "a column is missing"
                  + suffix
                  + " Check its name, add it with schema().migrate, or mark the property @Transient.");
      case "57014" -> new Fault(Type.TIMEOUT, "the statement was cancelled or timed out" + suffix);
      default ->
          switch (state.substring(0, Math.min(2, state.length()))) {
            case "08" -> new Fault(Type.CONNECTION_LOST, "the connection was lost" + suffix);
            case "22" -> new Fault(Type.BAD_VALUE, "a value does not suit its type" + suffix);
            case "23" -> new Fault(Type.CONSTRAINT, "a constraint was broken" + suffix);
            case "40" ->
                new Fault(
                    Type.CONFLICT,
                    "it conflicted with another transaction; run the whole transaction again"
                        + suffix);
            default -> new Fault(Type.OTHER, "the database refused it" + suffix);
          };
    };
  }
}
