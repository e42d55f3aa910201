package dev.sluice.connection.internal;

import dev.sluice.mapping.Model;
import org.jspecify.annotations.Nullable;

/**
 * What a statement is run for.
 *
 * @param name how errors and listeners speak of it, such as {@code Track.insert}
 * @param written the model whose rows it writes, if it has one
 */
public record Operation(String name, Effect effect, @Nullable Model<?> written) {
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

  public Operation(String name, Effect effect) {
    this(name, effect, null);
  }

  public static Operation read(String name) {
    return new Operation(name, Effect.READ);
  }

  public static Operation write(String name) {
    return new Operation(name, Effect.WRITE);
  }

  public static Operation write(Model<?> model, String call) {
    return new Operation(model + "." + call, Effect.WRITE, model);
  }

  /** The same operation, named with the part of a batch that it is working on. */
  public Operation at(String where) {
    return new Operation(name + ", " + where + ",", effect, written);
  }

  /** The name without any {@link #at}. */
  String family() {
    int comma = name.indexOf(',');
    return comma < 0 ? name : name.substring(0, comma);
  }
}
