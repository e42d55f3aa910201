package dev.sluice.spring;

import dev.sluice.connection.StatementListener;
import io.micrometer.observation.Observation;
import io.micrometer.observation.ObservationRegistry;
import reactor.util.context.ContextView;

/** Makes each statement an observation, as a child of the one in its subscriber's context. */
record StatementObservations(ObservationRegistry registry) implements StatementListener {
  /** Micrometer's constant for this lives in a class that needs an optional library. */
  private static final String PARENT = "micrometer.observation";

  @Override
  public StatementListener onStart(String operation, String sql, ContextView context) {
    // The thread's current observation may be another request's, so even a null parent is set.
    Observation observation =
        Observation.createNotStarted("sluice.statement", registry)
            .parentObservation(context.getOrDefault(PARENT, null))
            .contextualName(operation)
            .lowCardinalityKeyValue("operation", operation)
            .highCardinalityKeyValue("sql", sql)
            .start();
    return event -> stop(observation, event);
  }

  /** Never called: each statement's end goes to the listener that its start returned. */
  @Override
  public void onStatement(Event event) {}

  private static void stop(Observation observation, Event event) {
    if (event.error() != null) {
      observation.error(event.error());
    }
    observation
        .lowCardinalityKeyValue("outcome", event.outcome().name())
        .highCardinalityKeyValue("rows", Long.toString(event.rows()))
        .stop();
  }
}
