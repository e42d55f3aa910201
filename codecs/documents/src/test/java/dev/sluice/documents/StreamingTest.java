package dev.sluice.documents;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sluice.Database;
import dev.sluice.Store;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.NullUnmarked;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import reactor.blockhound.BlockHound;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;
import reactor.test.StepVerifier;

@NullUnmarked
class StreamingTest {
  record Track(Long id, String name, int milliseconds) {}

  private static final List<Track> TRACKS =
      List.of(new Track(1L, "One", 1000), new Track(2L, "Two", 2000));

  static List<RecordFormat<Track>> formats() {
    return List.of(Csv.of(Track.class), JsonLines.of(Track.class));
  }

  @Test
  void readingAsksForLittleMoreThanIsWanted() {
    for (RecordFormat<Track> format : formats()) {
      AtomicLong pieces = new AtomicLong();
      Flux<ByteBuffer> endless =
          format
              .write(Flux.fromIterable(TRACKS).repeat())
              .doOnNext(piece -> pieces.incrementAndGet());
      StepVerifier.create(format.read(endless), 2).expectNextSequence(TRACKS).thenCancel().verify();
      assertThat(pieces).hasValueLessThan(8);
    }
  }

  @Test
  void recordsComeBeforeTheFailureOfTheirSource() {
    for (RecordFormat<Track> format : formats()) {
      Flux<ByteBuffer> failing =
          Flux.just(ByteBuffer.wrap(Texts.write(format, TRACKS)))
              .concatWith(Mono.error(new IOException("cut")));
      StepVerifier.create(format.read(failing), 1)
          .expectNextCount(1)
          .thenRequest(5)
          .expectNextCount(1)
          .verifyErrorMessage("cut");
    }
  }

  @Test
  void anEndlessRecordIsRefused() {
    for (RecordFormat<Track> format : formats()) {
      Flux<ByteBuffer> endless = Flux.just("x".repeat(1000)).repeat().map(UTF_8::encode);
      StepVerifier.create(format.onBadRecord(bad -> {}).read(endless))
          .verifyErrorSatisfies(
              e -> assertThat(e).hasMessageContainingAll("Line 1", "maxRecordSize"));
    }
  }

  @Test
  void filesNeverBlockANonBlockingThread(@TempDir Path folder) {
    BlockHound.builder()
        .loadIntegrations()
        .allowBlockingCallsInside(ClassLoader.class.getName(), "loadClass")
        .install();
    Path file = folder.resolve("tracks");
    for (RecordFormat<Track> format : formats()) {
      Flux<Track> both =
          format
              .write(Flux.fromIterable(TRACKS).publishOn(Schedulers.parallel()), file)
              .thenMany(format.read(file).subscribeOn(Schedulers.parallel()));
      assertThat(both.subscribeOn(Schedulers.parallel()).collectList().block()).isEqualTo(TRACKS);
      assertThatThrownBy(() -> format.write(Flux.empty(), folder.resolve("no/such")).block())
          .hasMessageContaining("Cannot write");
    }
  }

  @Test
  void aFileGoesIntoATableAndOutAgain(@TempDir Path folder) throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("in.csv"), "ID;Name;Milliseconds\n1;One;1000\n2;Two;2000\n");
    Path copy = folder.resolve("out.jsonl");
    try (Database db = Database.connect("r2dbc:h2:mem:///text-formats")) {
      db.schema().create(Track.class).block();
      Store<Track, Long> tracks = db.store(Track.class, Long.class);
      // snippet: documents
      Mono<Long> imported = tracks.insertAll(Csv.of(Track.class).read(file));
      Mono<Void> exported = JsonLines.of(Track.class).write(tracks.query().all(), copy);
      // end snippet
      imported.then(exported).block();
    }
    assertThat(JsonLines.of(Track.class).read(copy).collectList().block()).isEqualTo(TRACKS);
  }

  @Test
  void optionsStack() {
    List<BadRecord> rejects = new ArrayList<>();
    // snippet: csv-options
    Csv<Track> csv =
        Csv.of(Track.class).column("name", "Title").decimalMark(',').onBadRecord(rejects::add);
    // end snippet
    Flux<ByteBuffer> bytes =
        Flux.just(UTF_8.encode("id,title,milliseconds\n1,One,1.000\n2,Two,long"));
    assertThat(csv.read(bytes).collectList().block()).containsExactly(TRACKS.get(0));
    assertThat(rejects).hasSize(1);
  }
}
