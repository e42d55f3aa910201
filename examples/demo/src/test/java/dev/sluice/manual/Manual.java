package dev.sluice.manual;

import dev.sluice.Database;
import dev.sluice.Store;
import dev.sluice.mapping.Unique;
import java.util.UUID;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import reactor.core.publisher.Flux;

/** An empty database for each test that the manual quotes. */
abstract class Manual {
  // snippet: track
  record Track(Long id, String name, Long albumId, int milliseconds) {}

  record Album(Long id, @Unique String title) {}

  // end snippet

  final String url = "r2dbc:h2:mem:///" + UUID.randomUUID();
  final Database db = Database.connect(url);
  final Store<Track, Long> tracks = db.store(Track.class, Long.class);
  final Store<Album, Long> albums = db.store(Album.class, Long.class);

  @BeforeEach
  void createTables() {
    db.schema().create(Track.class, Album.class).block();
  }

  @AfterEach
  void close() {
    db.close();
  }

  static Flux<Track> takes(int count) {
    return Flux.range(1, count).map(n -> new Track(null, "Take " + n, 1L, n * 1000));
  }
}
