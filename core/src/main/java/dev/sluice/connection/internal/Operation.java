package dev.sluice.connection.internal;

/**
 * What a statement is run for.
 *
 * @param name how errors and listeners speak of it, such as {@code Track.insert}
 */
public record Operation(String name, Effect effect) {
  /** What giving up on a statement, or losing its connection, may leave behind. */
  public enum Effect {
    READ,
    WRITE,
    /** Reads past rows that nobody wants, and so is stopped if it is slow. */
    DISCARD,
    /** Begin, rollback and their kin, which are left to finish. */
    CONTROL,
    COMMIT
  }

  public static Operation read(String name) {
    return new Operation(name, Effect.READ);
  }

  public static Operation write(String name) {
    return new Operation(name, Effect.WRITE);
  }

  /** The same operation, named with the part of a batch that it is working on. */
  public Operation at(String where) {
    return new Operation(name + ", " + where + ",", effect);
  }

  /** The name without any {@link #at}. */
  String family() {
    int comma = name.indexOf(',');
    return comma < 0 ? name : name.substring(0, comma);
  }
}
