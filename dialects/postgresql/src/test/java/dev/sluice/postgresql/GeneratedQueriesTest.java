package dev.sluice.postgresql;

import static dev.sluice.query.Expressions.avg;
import static dev.sluice.query.Expressions.count;
import static dev.sluice.query.Expressions.countDistinct;
import static dev.sluice.query.Expressions.list;
import static dev.sluice.query.Expressions.max;
import static dev.sluice.query.Expressions.min;
import static dev.sluice.query.Expressions.sum;
import static dev.sluice.query.Field.field;
import static dev.sluice.query.Include.include;
import static java.util.stream.Collectors.groupingBy;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.sluice.Database;
import dev.sluice.conformance.Fixture;
import dev.sluice.error.InvalidInputException;
import dev.sluice.postgresql.Music.Album;
import dev.sluice.postgresql.Music.InvoiceLine;
import dev.sluice.postgresql.Music.Playlist;
import dev.sluice.postgresql.Music.Track;
import dev.sluice.postgresql.TrackTerms.Value;
import dev.sluice.query.Expressions;
import dev.sluice.query.Include;
import dev.sluice.query.Order;
import dev.sluice.read.NumberedPage;
import dev.sluice.read.Page;
import dev.sluice.read.Projection;
import dev.sluice.read.Query;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Objects;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.NullUnmarked;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** Random queries over Chinook, each held against the same question put to Java's streams. */
class GeneratedQueriesTest extends Fixture {
  private static final long SEED = Long.getLong("sluice.queries.seed", 1);
  private static final int CASES = Integer.getInteger("sluice.queries.cases", 120);

  @NullUnmarked
  record Title(String title) {}

  @NullUnmarked
  record Listed(Integer playlistId) {}

  @NullUnmarked
  record Card(
      int trackId,
      Long number,
      String text,
      List<String> names,
      Title album,
      List<Listed> playlists) {}

  @NullUnmarked
  record Tally(
      String key, long rows, long kinds, BigDecimal total, Double mean, String least, Long most) {}

  private record Sorting(Order<Track> order, Comparator<Track> comparator) {}

  GeneratedQueriesTest() {
    super(new PostgresBackend(""));
  }

  @Test
  void onPostgresql() throws IOException {
    loadWithGaps();
    ask(db);
  }

  @Test
  @Tag("long")
  void throughItsDriver() throws IOException {
    loadWithGaps();
    try (Database driver = Database.connect(url + "&directLink=false")) {
      ask(driver);
    }
  }

  @Test
  @Tag("long")
  void onH2() throws IOException {
    loadWithGaps();
    try (Database h2 = Database.connect("r2dbc:h2:mem:///generated-queries")) {
      await(h2.schema().create(Chinook.TABLES.toArray(Class<?>[]::new)));
      await(Chinook.copyAll(db, h2));
      await(
          h2.sql(
                  "create index on track(album_id); create index on invoice_line(track_id); create index on playlist_track(track_id); analyze")
              .execute());
      ask(h2);
    }
  }

  /** Text is made to sort as in Java, and some paths to lead nowhere. */
  private void loadWithGaps() throws IOException {
    await(Chinook.load(db));
    for (String column :
        List.of(
            "track.name",
            "track.composer",
            "album.title",
            "artist.name",
            "genre.name",
            "playlist.name")) {
      execute("alter table " + column.replace(".", " alter ") + " type text collate \"C\"");
    }
    execute(
        "update track set album_id = null where track_id % 11 = 0",
        "update track set genre_id = null, bytes = null where track_id % 13 = 0", "analyze");
  }

  private static void ask(Database database) {
    List<Track> tracks = new Music(database).tracks;
    List<Consumer<Case>> kinds =
        List.of(
            Case::rows,
            Case::keysetPages,
            Case::numberedPage,
            Case::groups,
            Case::distinct,
            Case::included,
            Case::update,
            Case::delete);
    for (int i = 0; i < CASES; i++) {
      try {
        kinds
            .get(i % kinds.size())
            .accept(
                new Case(
                    database,
                    tracks,
                    new Random(new SplittableRandom(SEED * 1_000_000 + i).nextLong())));
      } catch (RuntimeException | AssertionError e) {
        throw new AssertionError("Case " + i + " of seed " + SEED, e);
      }
    }
  }

  private static final class Case {
    private final Database db;
    private final Random random;
    private final TrackTerms terms;
    private final TrackTerms.Test test;
    private final List<Track> matching;
    private final Query<Track, Integer> query;

    Case(Database db, List<Track> all, Random random) {
      this.db = db;
      this.random = random;
      this.terms = new TrackTerms(random, all);
      this.test = terms.test(2);
      this.matching = all.stream().filter(test::holds).toList();
      this.query = db.store(Track.class, Integer.class).where(test.condition());
    }

    void rows() {
      Sorting by = sorting(terms.anyValue());
      int offset = random.nextInt(20);
      Query<Track, Integer> window =
          query.orderBy(by.order, field(Track::trackId).asc()).offset(offset).limit(40);
      List<Track> expected = sorted(by).stream().skip(offset).limit(40).toList();
      Value<Long> number = terms.number(2);
      assertThat(await(window.keys())).isEqualTo(ids(expected));
      assertThat(await(query.count())).isEqualTo(matching.size());
      assertThat(await(query.min(number.field())))
          .isEqualTo(values(matching, number).min(Long::compare).orElse(null));
      assertThat(await(window.max(number.field())))
          .isEqualTo(values(expected, number).max(Long::compare).orElse(null));
      assertThat(await(window.sum(number.field())).longValueExact())
          .isEqualTo(values(expected, number).reduce(0L, Long::sum));
    }

    void keysetPages() {
      Sorting first = sorting(terms.anyValue());
      Sorting second = sorting(terms.anyValue());
      Query<Track, Integer> ordered = query.orderBy(first.order, second.order);
      int size = 1 + matching.size() / 3;
      List<Track> walked =
          await(
              ordered
                  .page(size)
                  .expand(
                      page ->
                          Mono.justOrEmpty(page.next()).flatMap(token -> ordered.page(size, token)))
                  .concatMapIterable(Page::items));
      assertThat(ids(walked))
          .isEqualTo(
              ids(
                  matching.stream()
                      .sorted(first.comparator.thenComparing(second.comparator))
                      .toList()));
    }

    void numberedPage() {
      Sorting by = sorting(terms.anyValue());
      Value<Long> number = terms.number(2);
      Value<String> text = terms.text(2);
      int size = 1 + random.nextInt(30);
      int at =
          random.nextInt(4) == 0 ? matching.size() / size + random.nextInt(2) : random.nextInt(3);
      NumberedPage<Card> page =
          await(
              query
                  .orderBy(by.order)
                  .select(Card.class)
                  .with(Card::number, number.field())
                  .with(Card::text, text.field())
                  .with(Card::names, list(Track::playlists, field(Playlist::name)))
                  .pageAt(at, size));
      assertThat(page.total()).isEqualTo(matching.size());
      assertThat(page.items())
          .isEqualTo(
              sorted(by).stream()
                  .skip((long) at * size)
                  .limit(size)
                  .map(
                      t ->
                          new Card(
                              t.trackId(),
                              number.in().apply(t),
                              text.in().apply(t),
                              t.playlists().stream().map(Playlist::name).sorted().toList(),
                              t.album() == null ? null : new Title(t.album().title()),
                              t.playlists().stream()
                                  .map(Playlist::playlistId)
                                  .sorted()
                                  .map(Listed::new)
                                  .toList()))
                  .toList());
    }

    void groups() {
      Value<String> key = terms.text(2);
      Value<?> other = terms.anyValue();
      Value<Long> number = terms.number(1);
      Value<String> text = terms.text(1);
      long least = random.nextInt(3);
      Projection<Track, Tally> tallies =
          query
              .groupBy(key.field())
              .groupBy(other.field())
              .having(Expressions.<Track>count().gt(least))
              .orderBy(count().desc(), key.field().asc(), other.field().asc())
              .select(Tally.class)
              .with(Tally::key, key.field())
              .with(Tally::rows, count())
              .with(Tally::kinds, countDistinct(text.field()))
              .with(Tally::total, sum(number.field()))
              .with(Tally::mean, avg(number.field()))
              .with(Tally::least, min(text.field()))
              .with(Tally::most, max(number.field()));
      List<List<Track>> groups =
          matching.stream()
              .collect(
                  groupingBy(t -> Arrays.<Object>asList(key.in().apply(t), other.in().apply(t))))
              .values()
              .stream()
              .filter(group -> group.size() > least)
              .sorted(
                  Comparator.<List<Track>>comparingInt(List::size)
                      .reversed()
                      .thenComparing(
                          group -> group.get(0), ascending(key).thenComparing(ascending(other))))
              .toList();
      List<Tally> found = await(tallies.all());
      assertThat(found).hasSameSizeAs(groups);
      for (int i = 0; i < found.size(); i++) {
        List<Track> group = groups.get(i);
        Tally tally = found.get(i);
        LongSummaryStatistics numbers = values(group, number).mapToLong(n -> n).summaryStatistics();
        assertThat(
                Arrays.asList(
                    tally.key,
                    tally.rows,
                    tally.kinds,
                    tally.total.longValueExact(),
                    tally.least,
                    tally.most,
                    tally.mean == null))
            .containsExactly(
                key.in().apply(group.get(0)),
                (long) group.size(),
                values(group, text).distinct().count(),
                numbers.getSum(),
                values(group, text).min(String::compareTo).orElse(null),
                values(group, number).max(Long::compare).orElse(null),
                numbers.getCount() == 0);
        assertThat(Objects.requireNonNullElse(tally.mean, 0.0))
            .isCloseTo(numbers.getAverage(), within(1e-12 * Math.abs(numbers.getAverage())));
      }
      NumberedPage<Tally> second = await(tallies.pageAt(1, 5));
      assertThat(second.total()).isEqualTo(groups.size());
      assertThat(second.items()).isEqualTo(found.stream().skip(5).limit(5).toList());
    }

    void distinct() {
      Value<String> text = terms.text(2);
      assertThat(
              await(
                  query
                      .where(text.field().isNotNull())
                      .distinct()
                      .orderBy(text.field().asc())
                      .column(text.field())
                      .all()))
          .isEqualTo(values(matching, text).distinct().sorted().toList());
    }

    void included() {
      Sorting by = sorting(terms.anyValue());
      int limit = random.nextBoolean() ? random.nextInt(4) : 100;
      int from = random.nextInt(300);
      Include<Album> tracks = include(Album::tracks).where(test.condition()).orderBy(by.order);
      List<Album> albums =
          await(
              db.store(Album.class, Integer.class)
                  .where(field(Album::albumId).between(from + 1, from + 30))
                  .with(limit == 100 ? tracks : tracks.limit(limit))
                  .all());
      List<Track> sorted = sorted(by);
      assertThat(albums)
          .hasSize(30)
          .allSatisfy(
              album ->
                  assertThat(ids(album.tracks()))
                      .isEqualTo(
                          ids(
                              sorted.stream()
                                  .filter(t -> album.albumId().equals(t.albumId()))
                                  .limit(limit)
                                  .toList())));
    }

    void update() {
      Value<String> text = terms.text(2);
      int more = random.nextInt(100);
      Sorting by = sorting(terms.anyValue());
      boolean limited = random.nextBoolean();
      Query<Track, Integer> some = query.where(field(Track::trackId).le(300));
      List<Track> expected =
          sorted(by).stream().filter(t -> t.trackId() <= 300).limit(limited ? 7 : 300).toList();
      List<Track> stored =
          rolledBack(
              (limited ? some.orderBy(by.order, field(Track::trackId).asc()).limit(7) : some)
                  .updateReturning(
                      List.of(
                          field(Track::milliseconds).add(more),
                          field(Track::composer).setTo(text.field()))));
      assertThat(
              stored.stream()
                  .map(t -> Arrays.<Object>asList(t.trackId(), t.milliseconds(), t.composer())))
          .containsExactlyInAnyOrderElementsOf(
              expected.stream()
                  .map(
                      t ->
                          Arrays.<Object>asList(
                              t.trackId(), t.milliseconds() + more, text.in().apply(t)))
                  .toList());
    }

    void delete() {
      Query<InvoiceLine, Integer> sold =
          db.store(InvoiceLine.class, Integer.class)
              .where(field(InvoiceLine::trackId).in(field(Track::trackId).where(test.condition())));
      if (test.on() == null) {
        assertThat(failure(InvalidInputException.class, sold.deleteReturning()))
            .contains("every row");
      }
      // H2 runs a subquery again for each row that it deletes from a table which the subquery
      // reads.
      int invoice = 1 + random.nextInt(400);
      assertThat(
              rolledBack(
                  sold.where(field(InvoiceLine::invoiceId).between(invoice, invoice + 1))
                      .deleteReturning()))
          .containsExactlyInAnyOrderElementsOf(
              matching.stream()
                  .flatMap(t -> t.sales().stream())
                  .filter(sale -> sale.invoiceId() == invoice || sale.invoiceId() == invoice + 1)
                  .toList());
    }

    private <T> List<T> rolledBack(Flux<T> write) {
      return await(db.streamInTransaction(write.collectList().concatWith(Mono.never())).next());
    }

    private <V extends Comparable<V>> Sorting sorting(Value<V> value) {
      return random.nextBoolean()
          ? new Sorting(value.field().asc(), ascending(value))
          : new Sorting(value.field().desc(), ascending(value).reversed());
    }

    private List<Track> sorted(Sorting by) {
      return matching.stream().sorted(by.comparator).toList();
    }

    private static <V extends Comparable<V>> Comparator<Track> ascending(Value<V> value) {
      return Comparator.comparing(value.in(), Comparator.nullsLast(Comparator.naturalOrder()));
    }

    private static <V extends Comparable<V>> Stream<V> values(List<Track> tracks, Value<V> value) {
      return tracks.stream().map(value.in()).filter(Objects::nonNull);
    }

    private static List<Integer> ids(List<Track> tracks) {
      return tracks.stream().map(Track::trackId).toList();
    }
  }
}
