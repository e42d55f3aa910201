package dev.sluice.manual;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.Database;
import dev.sluice.Store;
import dev.sluice.connection.StatementListener;
import dev.sluice.mapping.Created;
import java.time.Clock;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import reactor.core.publisher.Flux;

class TestingRecipeTest {
  // snippet: recipe-testing
  record Visit(Long id, String page, @Created Instant at) {}

  final Instant noon = Instant.parse("2025-03-01T12:00:00Z");
  final List<StatementListener.Event> statements = new CopyOnWriteArrayList<>();
  final Database db =
      Database.builder()
          .clock(Clock.fixed(noon, ZoneOffset.UTC))
          .listener(statements::add)
          .connect("r2dbc:h2:mem:///" + UUID.randomUUID());
  final Store<Visit, Long> visits = db.store(Visit.class, Long.class);

  @BeforeEach
  void createTables() {
    db.schema().create(Visit.class).block();
  }

  @AfterEach
  void dropDatabase() {
    db.close();
  }

  @Test
  void aVisitIsStamped() {
    assertThat(visits.insert(new Visit(null, "/", null)).block())
        .isEqualTo(new Visit(1L, "/", noon));
  }

  @Test
  void aThousandVisitsTakeOneInsert() {
    visits.insertAll(Flux.range(1, 1000).map(n -> new Visit(null, "/" + n, null))).block();

    assertThat(statements).filteredOn(event -> event.sql().startsWith("INSERT")).hasSize(1);
    assertThat(visits.query().count().block()).isEqualTo(1000);
  }
  // end snippet
}
