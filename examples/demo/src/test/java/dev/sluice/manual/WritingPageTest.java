package dev.sluice.manual;

import static dev.sluice.query.Field.field;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.Database;
import dev.sluice.Store;
import dev.sluice.codecs.Encodings;
import dev.sluice.connection.TransactionOptions;
import dev.sluice.connection.TransactionOptions.Nesting;
import dev.sluice.error.DuplicateKeyException;
import dev.sluice.mapping.Binary;
import dev.sluice.mapping.CreatedBy;
import dev.sluice.mapping.UpdatedBy;
import dev.sluice.write.LoadOptions;
import dev.sluice.write.LoadProgress;
import dev.sluice.write.Rejected;
import io.r2dbc.spi.IsolationLevel;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

class WritingPageTest extends Manual {
  @Test
  void singleAndBatch() {
    Flux<Track> source = takes(3);
    // snippet: writing
    Mono<Track> saved = tracks.insert(new Track(null, "Intro", 1L, 61_000));
    Mono<Long> count = tracks.insertAll(source);
    Mono<Track> renamed =
        tracks.only(field(Track::name)).update(new Track(1L, "Overture", null, 0));
    Mono<Album> album = albums.by(field(Album::title)).upsert(new Album(null, "Live"));
    Mono<Long> moved =
        tracks.where(field(Track::albumId).eq(1L)).update(field(Track::albumId).set(2L));
    // end snippet
    assertThat(Flux.concat(saved, count, renamed, album, moved).skip(1).collectList().block())
        .isEqualTo(List.of(3L, new Track(1L, "Overture", 1L, 61_000), new Album(1L, "Live"), 4L));
  }

  @Test
  void authors() {
    // snippet: writing-authors
    record Note(Long id, String text, @CreatedBy String maker, @UpdatedBy String editor) {}

    Database signed =
        Database.builder().auditor(context -> context.getOrEmpty("user")).connect(url);
    // end snippet
    try (signed) {
      Mono<Note> note = signed.store(Note.class, Long.class).insert(new Note(1L, "", null, null));
      assertThat(
              signed
                  .schema()
                  .create(Note.class)
                  .then(note)
                  .contextWrite(context -> context.put("user", "ada"))
                  .block())
          .isEqualTo(new Note(1L, "", "ada", "ada"));
    }
  }

  @Test
  void ownSql() {
    Flux<Track> source =
        tracks.insertAllReturning(takes(2)).collectList().flatMapIterable(all -> all);
    // snippet: writing-sql
    Mono<Long> changed =
        db.sql("update track set milliseconds = milliseconds + :milliseconds where id = :id")
            .executeAll(source);
    // end snippet
    assertThat(changed.then(tracks.query().sum(field(Track::milliseconds))).block())
        .isEqualByComparingTo("6000");
  }

  @Test
  void transactions() {
    // snippet: transaction
    Mono<Album> both =
        db.inTransaction(
            albums
                .insert(new Album(null, "Live"))
                .delayUntil(album -> tracks.insertAll(takes(12))));
    // end snippet
    assertThat(both.then(tracks.query().count()).block()).isEqualTo(12);

    // snippet: transaction-options
    TransactionOptions strict =
        TransactionOptions.defaults()
            .isolation(IsolationLevel.SERIALIZABLE)
            .timeout(Duration.ofSeconds(5))
            .retry(3, Duration.ofMillis(20));
    TransactionOptions savepoint = TransactionOptions.defaults().nesting(Nesting.SAVEPOINT);

    Mono<Album> perhaps =
        db.inTransaction(savepoint, albums.insert(new Album(null, "Live")))
            .onErrorComplete(DuplicateKeyException.class);
    Mono<Long> unit = db.inTransaction(strict, perhaps.then(tracks.insertAll(takes(1))));
    // end snippet
    assertThat(unit.then(tracks.query().count()).block()).isEqualTo(13);
  }

  @Test
  void loads() {
    Flux<Album> source = Flux.just("a", "b", "a").map(title -> new Album(null, title));
    List<Rejected<Album>> rejects = new ArrayList<>();
    // snippet: load
    LoadOptions<Album> options =
        LoadOptions.<Album>insert()
            .commitEvery(10_000)
            .checkpoint("albums of 2024")
            .rejectUpTo(100, row -> Mono.fromRunnable(() -> rejects.add(row)));
    Flux<LoadProgress> progress = albums.load(source, options);
    // end snippet
    assertThat(progress.blockLast().committed()).isEqualTo(2);
    assertThat(rejects).map(Rejected::position).containsExactly(2L);
  }

  @Test
  void binaries() {
    Flux<ByteBuffer> upload = Flux.just(UTF_8.encode("%PDF-1.7"));
    // snippet: binary
    record Document(Long id, String name, Binary content) {}

    Store<Document, Long> documents = db.store(Document.class, Long.class);
    Mono<Document> stored = documents.insert(new Document(7L, "scan.pdf", Binary.of(upload)));
    Flux<ByteBuffer> firstBytes = documents.find(7L).flatMapMany(d -> d.content().read(0, 3));
    Flux<ByteBuffer> text = firstBytes.transform(Encodings.base64()::encode);
    // end snippet
    assertThat(
            db.schema()
                .create(Document.class)
                .then(stored)
                .thenMany(text)
                .map(UTF_8::decode)
                .collect(joining())
                .block())
        .isEqualTo("JVBE");
  }
}
