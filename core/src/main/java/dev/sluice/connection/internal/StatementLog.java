package dev.sluice.connection.internal;

import dev.sluice.connection.StatementListener;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import reactor.util.Logger;
import reactor.util.Loggers;

/**
 * Logs each statement at debug level, and warns of a slow one. It leaves out the error, whose cause
 * may quote a value.
 *
 * @param slow the duration from which a statement is slow, or null if none is
 */
public record StatementLog(@Nullable Duration slow) implements StatementListener {
  private static final Logger LOG = Loggers.getLogger("dev.sluice.sql");

  /** Asked for each statement, as a log level can change while a program runs. */
  boolean isOn() {
    return slow != null || LOG.isDebugEnabled();
  }

  @Override
  public void onStatement(Event event) {
    if (slow != null && event.duration().compareTo(slow) >= 0) {
      LOG.warn("Slow statement. {}", describe(event));
    } else if (LOG.isDebugEnabled()) {
      LOG.debug("{}", describe(event));
    }
  }

  private static String describe(Event event) {
    return "%s: %s, %s rows, %s ms: %s"
        .formatted(
            event.operation(),
            event.outcome(),
            event.rows(),
            event.duration().toMillis(),
            event.sql());
  }
}
