package dev.sluice.connection.internal;

import dev.sluice.dialect.Dialect;
import dev.sluice.dialect.Fault;
import dev.sluice.error.ConflictException;
import dev.sluice.error.ConstraintException;
import dev.sluice.error.DuplicateKeyException;
import dev.sluice.error.InvalidInputException;
import dev.sluice.error.SluiceException;
import dev.sluice.error.StaleException;
import dev.sluice.error.TimedOutException;
import dev.sluice.error.UnknownOutcomeException;
import dev.sluice.mapping.Model;
import dev.sluice.mapping.Property;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Turns what a driver throws into an error that a caller can act on. */
public final class Errors {
  private Errors() {}

  /** With {@code commits}, the operation may have taken effect even though no answer came. */
  public static SluiceException explain(
      Operation operation, Throwable error, Dialect dialect, boolean commits) {
    if (error instanceof SluiceException explained) {
      return explained;
    }
    Fault fault = classify(error, dialect);
    String message = operation.name() + " failed: " + fault.reason();
    return switch (fault.type()) {
      case DUPLICATE_KEY -> new DuplicateKeyException(message, error, blamed(operation, fault));
      case CONSTRAINT -> new ConstraintException(message, error, blamed(operation, fault));
      case BAD_VALUE -> new InvalidInputException(message, error);
      case CONFLICT -> new ConflictException(message, error);
      case TIMEOUT -> new TimedOutException(message, error);
      case CONNECTION_LOST ->
          commits
              ? new UnknownOutcomeException(
                  "The outcome of "
                      + operation.name()
                      + " is unknown: "
                      + fault.reason()
                      + " Look whether it was stored before trying again.",
                  error)
              : new SluiceException(message, error);
      case OTHER -> new SluiceException(message, error);
    };
  }

  /**
   * The properties of a broken constraint's columns, if those are of the table that was written.
   */
  private static List<String> blamed(Operation operation, Fault fault) {
    Model<?> model = operation.written();
    if (model == null
        || (fault.table() != null && !fault.table().equalsIgnoreCase(model.table().name()))) {
      return List.of();
    }
    return fault.columns().stream()
        .flatMap(
            column ->
                Stream.<Predicate<String>>of(column::equals, column::equalsIgnoreCase)
                    .flatMap(
                        named ->
                            model.properties().stream()
                                .filter(property -> named.test(property.column().name())))
                    .limit(1))
        .map(Property::name)
        .distinct()
        .toList();
  }

  /** It runs where a call is being ended, which a throw would leave hanging. */
  private static Fault classify(Throwable error, Dialect dialect) {
    try {
      return dialect.classify(error);
    } catch (RuntimeException | Error unclassified) {
      return new Fault(Fault.Type.OTHER, "the dialect cannot tell why; see the cause.");
    }
  }

  static SluiceException readOnly(Operation operation) {
    return new SluiceException(
        operation.name()
            + " writes, but runs in a read-only transaction or in work meant for a replica.");
  }

  /** A conflict stays one, so that a retry works even if the first error was handled. */
  static SluiceException doomed(Operation operation, Throwable cause) {
    String message =
        operation.name()
            + " was refused, as the transaction has already failed and can only roll back. To carry on after an error, put that work under a savepoint. The failure: "
            + (cause instanceof SluiceException ? cause.getMessage() : cause.getClass().getName());
    return cause instanceof ConflictException
        ? new ConflictException(message, cause)
        : new SluiceException(message, cause);
  }

  /** Whether an error is about the values of a row, so that other rows might still be written. */
  public static boolean blamesARow(Throwable error) {
    return error instanceof ConstraintException
        || error instanceof InvalidInputException
        || error instanceof StaleException;
  }
}
