package dev.sluice.manual;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.Database;
import dev.sluice.Store;
import dev.sluice.mapping.BelongsTo;
import dev.sluice.mapping.ManyToMany;
import java.util.List;
import org.junit.jupiter.api.Test;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

class ReferencesPageTest {
  record Track(Long id) {}

  // snippet: link-tables
  record Playlist(Long id, @ManyToMany List<Track> tracks) {}

  record Person(
      Long id,
      @ManyToMany(value = "follow", from = "fan", to = "idol") List<Person> follows,
      @ManyToMany(value = "follow", from = "idol", to = "fan") List<Person> fans) {}

  // end snippet

  // snippet: self-reference
  record Step(Long id, Long nextId, @BelongsTo Step next) {}

  // end snippet

  @Test
  void linkTablesHaveTheNamesThatThePageGives() {
    try (Database db = Database.connect("r2dbc:h2:mem:///links")) {
      db.schema().create(Playlist.class, Track.class, Person.class).block();
      String join =
          "select count(*) from playlist_track, follow where playlist_id + track_id = fan + idol";
      assertThat(db.sql(join).as(Long.class).one().block()).isZero();
    }
  }

  @Test
  void aRowRefersToALaterOne() {
    try (Database db = Database.connect("r2dbc:h2:mem:///steps")) {
      db.schema().create(Step.class).block();
      Store<Step, Long> steps = db.store(Step.class, Long.class);
      // snippet: self-reference
      Mono<Long> two = steps.insertAll(Flux.just(new Step(1L, 2L, null), new Step(2L, null, null)));
      // end snippet
      assertThat(two.block()).isEqualTo(2);
    }
  }
}
