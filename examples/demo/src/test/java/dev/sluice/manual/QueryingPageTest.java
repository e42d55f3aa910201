package dev.sluice.manual;

import static dev.sluice.query.Field.field;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.read.Page;
import dev.sluice.read.Query;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

class QueryingPageTest extends Manual {
  @BeforeEach
  void fill() {
    albums.insert(new Album(1L, "Live")).then(tracks.insertAll(takes(60))).block();
  }

  @Test
  void typedQueries() {
    // snippet: query
    Query<Track, Long> live =
        tracks
            .where(field(Track::milliseconds).gt(5_000).and(field(Track::name).startsWith("Take")))
            .where(field(Track::albumId).in(field(Album::id).where(field(Album::title).eq("Live"))))
            .orderBy(field(Track::milliseconds).desc());

    Flux<Track> topTen = live.limit(10).all();
    Mono<Long> count = live.count();
    // end snippet
    assertThat(topTen.count().block()).isEqualTo(10);
    assertThat(count.block()).isEqualTo(55);

    // snippet: query-pages
    Mono<Page<Track>> first = live.page(50);
    Mono<Page<Track>> second = first.flatMap(page -> live.page(50, page.next().orElseThrow()));
    // end snippet
    assertThat(second.block().items()).hasSize(5);
  }

  @Test
  void locks() {
    // snippet: query-locks
    Mono<Track> longer =
        db.inTransaction(
            tracks
                .where(field(Track::id).eq(1L))
                .forUpdate()
                .one()
                .map(t -> new Track(t.id(), t.name(), t.albumId(), t.milliseconds() + 500))
                .flatMap(tracks::update));
    // end snippet
    assertThat(longer.block().milliseconds()).isEqualTo(1_500);
  }

  @Test
  void plainSql() {
    // snippet: query-sql
    record Tally(long albumId, int total) {}

    Flux<Tally> tallies =
        db.sql(
                "select album_id, count(*) total from track where milliseconds > :min group by album_id")
            .bind("min", 1000)
            .as(Tally.class)
            .all();
    // end snippet
    assertThat(tallies.collectList().block()).containsExactly(new Tally(1, 59));
  }
}
