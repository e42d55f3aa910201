package dev.sluice.manual;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.Database;
import dev.sluice.Store;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import reactor.core.publisher.Mono;

class StartPageTest {
  @Test
  void storesAndFindsAnObject() {
    // snippet: start
    record Artist(Long id, String name) {}

    Database db = Database.connect("r2dbc:h2:mem:///start");
    Store<Artist, Long> artists = db.store(Artist.class, Long.class);

    Mono<Artist> ada =
        db.schema()
            .create(Artist.class)
            .then(artists.insert(new Artist(null, "Ada")))
            .flatMap(stored -> artists.find(stored.id()));
    // end snippet
    try (db) {
      assertThat(ada.block()).isEqualTo(new Artist(1L, "Ada"));
    }
  }

  @Test
  void connectingOpensNoConnection(@TempDir Path folder) {
    try (Database db = Database.connect("r2dbc:h2:file:///" + folder.toUri().getPath() + "music")) {
      assertThat(folder).isEmptyDirectory();

      db.sql("select 1").execute().block();

      assertThat(folder).isNotEmptyDirectory();
    }
  }
}
