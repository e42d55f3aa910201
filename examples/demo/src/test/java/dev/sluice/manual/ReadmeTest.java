package dev.sluice.manual;

import static dev.sluice.query.Field.field;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.Database;
import dev.sluice.Store;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import org.junit.jupiter.api.Test;
import reactor.core.publisher.Flux;

class ReadmeTest {
  @Test
  void printsTheTwoLongestTracks() {
    PrintStream console = System.out;
    ByteArrayOutputStream printed = new ByteArrayOutputStream();
    System.setOut(new PrintStream(printed, true, UTF_8));
    try {
      run();
    } finally {
      System.setOut(console);
    }
    assertThat(printed.toString(UTF_8).lines())
        .containsExactly(
            "Track[id=99999, name=Take 99999, millis=99999]",
            "Track[id=100000, name=Take 100000, millis=100000]");
  }

  private static void run() {
    // snippet: readme
    record Track(Long id, String name, int millis) {}

    try (Database db = Database.connect("r2dbc:h2:mem:///music")) {
      Store<Track, Long> tracks = db.store(Track.class, Long.class);
      Flux<Track> many = Flux.range(1, 100_000).map(n -> new Track(null, "Take " + n, n));
      Flux<Track> longest = tracks.where(field(Track::millis).gt(99_998)).all();

      db.schema().create(Track.class).then(tracks.insertAll(many)).block();
      longest.doOnNext(System.out::println).blockLast();
    }
    // end snippet
  }
}
