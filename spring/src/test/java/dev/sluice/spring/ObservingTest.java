package dev.sluice.spring;

import static org.assertj.core.api.Assertions.assertThat;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.read.ListAppender;
import dev.sluice.Database;
import dev.sluice.connection.StatementListener;
import io.micrometer.observation.Observation;
import io.micrometer.observation.ObservationHandler;
import io.micrometer.observation.ObservationRegistry;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.slf4j.LoggerFactory;
import reactor.core.publisher.Mono;

class ObservingTest {
  private final String url = "r2dbc:h2:mem:///observed";
  private final Logger log = (Logger) LoggerFactory.getLogger("dev.sluice.sql");
  private final ListAppender<ILoggingEvent> lines = new ListAppender<>();

  @BeforeEach
  void captureTheLog() {
    lines.start();
    log.addAppender(lines);
    log.setAdditive(false);
  }

  @AfterEach
  void restoreTheLog() {
    log.detachAppender(lines);
    log.setAdditive(true);
    log.setLevel(null);
  }

  @Test
  void sqlIsLoggedWithoutValuesOnceTheLevelIsDebug() {
    try (Database db = Database.connect(url)) {
      query(db).block();
      assertThat(lines.list).isEmpty();

      log.setLevel(Level.DEBUG);
      query(db).block();
    }

    assertThat(lines.list)
        .singleElement()
        .asString()
        .contains("DEBUG", "SUCCESS, 1 rows", "select upper(")
        .doesNotContainIgnoringCase("secret");
  }

  @Test
  void aQuickStatementIsHeardButNotWarnedOf() {
    List<StatementListener.Event> events = new CopyOnWriteArrayList<>();
    // snippet: observing-listener
    Database db =
        Database.builder().listener(events::add).slowStatement(Duration.ofMinutes(1)).connect(url);
    // end snippet
    try (db) {
      query(db).block();
    }

    assertThat(events).extracting(StatementListener.Event::rows).containsExactly(1L);
    assertThat(lines.list).isEmpty();
  }

  @Test
  void aSlowStatementIsAWarning() {
    try (Database db = Database.builder().slowStatement(Duration.ZERO).connect(url)) {
      query(db).block();
    }

    assertThat(lines.list).singleElement().asString().contains("WARN", "Slow", "select upper(");
  }

  @Test
  void eachStatementIsAnObservationWithItsOutcome() {
    List<Observation.Context> stopped = new CopyOnWriteArrayList<>();
    ObservationRegistry registry = ObservationRegistry.create();
    registry
        .observationConfig()
        .observationHandler(
            new ObservationHandler<>() {
              @Override
              public boolean supportsContext(Observation.Context context) {
                return true;
              }

              @Override
              public void onStop(Observation.Context context) {
                stopped.add(context);
              }
            });

    try (Database db =
        Database.builder().listener(new StatementObservations(registry)).connect(url)) {
      query(db).then(db.sql("nonsense").execute()).onErrorComplete().block();
    }

    assertThat(stopped)
        .extracting(context -> context.getLowCardinalityKeyValue("outcome").getValue())
        .containsExactly("SUCCESS", "ERROR");
    assertThat(stopped.get(0).toString()).contains("select upper(").doesNotContain("secret");
    assertThat(stopped.get(1).getError()).isNotNull();
  }

  private static Mono<String> query(Database db) {
    return db.sql("select upper(:word)").bind("word", "secret").as(String.class).one();
  }
}
