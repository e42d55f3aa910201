package dev.sluice.manual;

import static dev.sluice.query.Expressions.count;
import static dev.sluice.query.Expressions.max;
import static dev.sluice.query.Field.field;
import static dev.sluice.query.Include.include;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.Database;
import dev.sluice.Store;
import dev.sluice.mapping.BelongsTo;
import dev.sluice.mapping.HasMany;
import dev.sluice.query.Condition;
import dev.sluice.read.NumberedPage;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.NullUnmarked;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

@NullUnmarked
class ExpressionsPageTest {
  record Artist(Long id, String name) {}

  record Album(
      Long id,
      String title,
      Long artistId,
      @BelongsTo Artist artist,
      @HasMany List<Track> tracks) {}

  record Track(
      Long id, String name, Long albumId, int milliseconds, long plays, @BelongsTo Album album) {}

  private final Database db = Database.connect("r2dbc:h2:mem:///expressions");
  private final Store<Album, Long> albums = db.store(Album.class, Long.class);
  private final Store<Track, Long> tracks = db.store(Track.class, Long.class);

  @BeforeEach
  void fill() {
    List<Track> takes =
        IntStream.rangeClosed(1, 5)
            .mapToObj(n -> new Track(null, "Take " + n, null, n * 1000, 0, null))
            .toList();
    db.schema()
        .create(Artist.class, Album.class, Track.class)
        .then(albums.insertTree(new Album(1L, "Live", null, new Artist(null, "Ada"), takes)))
        .block();
  }

  @AfterEach
  void close() {
    db.close();
  }

  @Test
  void pathsAndFilters() {
    String nameOrNull = null;
    // snippet: expressions-paths
    Mono<NumberedPage<Track>> first =
        tracks
            .where(field(Track::album).then(Album::artist).then(Artist::name).eq("Ada"))
            .where(Condition.ifPresent(nameOrNull, field(Track::name)::eq))
            .orderBy(field(Track::album).then(Album::title).asc())
            .pageAt(0, 50);
    // end snippet

    assertThat(first.block().total()).isEqualTo(5);
  }

  @Test
  void projections() {
    // snippet: expressions-select
    record Card(Long id, String title, String artist, long tracks) {}

    Flux<Card> cards =
        albums
            .query()
            .select(Card.class)
            .with(Card::artist, field(Album::artist).then(Artist::name))
            .with(Card::tracks, count(Album::tracks))
            .all();
    // end snippet

    assertThat(cards.blockLast()).isEqualTo(new Card(1L, "Live", "Ada", 5));
  }

  @Test
  void groups() {
    // snippet: expressions-groups
    record PerAlbum(Long albumId, long tracks, Integer longest) {}

    Flux<PerAlbum> albumSizes =
        tracks
            .query()
            .groupBy(field(Track::albumId))
            .having(count().gt(1L))
            .orderBy(count().desc())
            .select(PerAlbum.class)
            .with(PerAlbum::tracks, count())
            .with(PerAlbum::longest, max(field(Track::milliseconds)))
            .all();
    // end snippet

    assertThat(albumSizes.blockLast()).isEqualTo(new PerAlbum(1L, 5, 5000));
  }

  @Test
  void assignments() {
    // snippet: expressions-update
    Flux<Track> played =
        tracks.where(field(Track::name).eq("Take 1")).updateReturning(field(Track::plays).add(1));
    // end snippet

    assertThat(played.blockLast().plays()).isOne();
  }

  @Test
  void partOfAList() {
    // snippet: expressions-include
    Mono<Album> longestThree =
        albums
            .with(
                include(Album::tracks)
                    .where(field(Track::name).startsWith("Take"))
                    .orderBy(field(Track::milliseconds).desc())
                    .limit(3))
            .find(1L);
    // end snippet

    assertThat(longestThree.block().tracks())
        .map(Track::milliseconds)
        .containsExactly(5000, 4000, 3000);
  }
}
