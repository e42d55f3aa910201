package dev.sluice.benchmarks.articles;

import static dev.sluice.query.Expressions.any;
import static dev.sluice.query.Expressions.count;
import static dev.sluice.query.Expressions.list;
import static dev.sluice.query.Field.field;
import static java.util.Objects.requireNonNull;

import dev.sluice.Database;
import dev.sluice.Store;
import dev.sluice.benchmarks.harness.Arguments;
import dev.sluice.benchmarks.harness.Counted;
import dev.sluice.benchmarks.harness.Machine;
import dev.sluice.benchmarks.harness.Postgres;
import dev.sluice.benchmarks.harness.Rounds;
import dev.sluice.mapping.BelongsTo;
import dev.sluice.mapping.Column;
import dev.sluice.mapping.HasMany;
import dev.sluice.mapping.Id;
import dev.sluice.mapping.Index;
import dev.sluice.mapping.ManyToMany;
import dev.sluice.mapping.Unique;
import dev.sluice.query.Condition;
import dev.sluice.read.NumberedPage;
import java.io.IOException;
import java.sql.SQLException;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/**
 * Reads numbered pages of the articles with a tag, and checks that all ways give the same pages.
 */
public final class Report {
  private static final Map<String, String> DEFAULTS =
      Map.of(
          "articles",
          "20000",
          "pages",
          "200",
          "rounds",
          "7",
          "url",
          "",
          "out",
          "target/benchmarks");
  private static final int TAGS = 50;
  private static final int SIZE = 20;

  record Author(Long id, String name, String email) {}

  record Topic(Long id, @Unique String name) {}

  record Favourite(@Id Long articleId, @Id Long readerId) {}

  @Index("written")
  record Article(
      Long id,
      String title,
      String body,
      long authorId,
      @Column(required = true) Instant written,
      @BelongsTo @Nullable Author author,
      @ManyToMany @Nullable List<Topic> tags,
      @HasMany @Nullable List<Favourite> favourites) {}

  record Byline(String name) {}

  record Card(
      long id,
      String title,
      Byline author,
      List<String> tags,
      long favourites,
      boolean favourite) {}

  private record Request(String tag, long reader, int page) {}

  private Report() {}

  public static void main(String... args) throws IOException, SQLException {
    Arguments arguments = new Arguments(DEFAULTS, args);
    try (Postgres server = new Postgres(arguments.text("url"));
        Database db = Database.connect(server.url("maxSize=1"))) {
      fill(db, arguments.number("articles", 2000));
      List<Request> requests =
          IntStream.range(0, arguments.number("pages", 1))
              .mapToObj(i -> new Request("t" + i % TAGS, i % 100, i % 3))
              .toList();
      Store<Article, Long> articles = db.store(Article.class, Long.class);
      Map<String, Mono<Long>> ways = new LinkedHashMap<>();
      ways.put(
          "Sluice, `select(...).pageAt`", checksum(requests, request -> typed(articles, request)));
      for (HandWritten way : HandWritten.values()) {
        String sql = way.sql();
        ways.put(
            "`db.sql`, " + way.description, checksum(requests, request -> plain(db, sql, request)));
      }
      long expected =
          requireNonNull(
              checksum(requests, request -> plain(db, HandWritten.WINDOW.sql(), request)).block());
      List<Counted> trials =
          ways.entrySet().stream()
              .map(
                  way ->
                      new Counted(
                          way.getKey(), requests.size(), Mono.empty(), way.getValue(), expected))
              .toList();
      String page =
          "# A page of articles\n\n- "
              + Machine.describe()
              + "\n- "
              + server.describe()
              + "\n\n"
              + Counted.compare(new Rounds(3, arguments.number("rounds", 1)), "pages", trials);
      System.out.print(page);
      arguments.save("articles.md", page);
    }
  }

  private static Mono<NumberedPage<Card>> typed(Store<Article, Long> articles, Request request) {
    return articles
        .where(Condition.anyOf(Article::tags, field(Topic::name).eq(request.tag)))
        .orderBy(field(Article::written).desc())
        .select(Card.class)
        .with(Card::tags, list(Article::tags, field(Topic::name)))
        .with(Card::favourites, count(Article::favourites))
        .with(
            Card::favourite,
            any(Article::favourites, field(Favourite::readerId).eq(request.reader)))
        .pageAt(request.page, SIZE);
  }

  private static Mono<NumberedPage<Card>> plain(Database db, String sql, Request request) {
    return db.sql(sql)
        .bind("tag", request.tag)
        .bind("reader", request.reader)
        .bind("skip", request.page * SIZE)
        .as(HandWritten.Line.class)
        .all()
        .collectList()
        .map(
            lines ->
                new NumberedPage<>(
                    lines.stream()
                        .map(
                            line ->
                                new Card(
                                    line.id(),
                                    line.title(),
                                    new Byline(line.author()),
                                    line.tags(),
                                    line.favourites(),
                                    line.favourite()))
                        .toList(),
                    request.page,
                    SIZE,
                    lines.get(0).total()));
  }

  private static Mono<Long> checksum(
      List<Request> requests, Function<Request, Mono<NumberedPage<Card>>> read) {
    return Flux.fromIterable(requests)
        .concatMap(read)
        .reduce(0L, (sum, page) -> sum * 31 + page.hashCode());
  }

  /** Each article has three tags, up to nine favourites, and a body of a kilobyte. */
  private static void fill(Database db, int articles) {
    String rows =
        """
        insert into author select n, 'Author ' || n, n || '@example.org' from generate_series(0, 499) n;
        insert into topic select n, 't' || n from generate_series(0, %2$d - 1) n;
        insert into article select n, 'Article ' || n, repeat(md5(n::text), 32), n %% 500, timestamptz '2020-01-01' + n * interval '1 hour' from generate_series(1, %1$d) n;
        insert into article_topic(article_id, topic_id) select id, (id + k * (1 + id %% 7)) %% %2$d from article, generate_series(0, 2) k;
        insert into favourite select id, (id + k * 11) %% 100 from article, generate_series(1, id %% 10) k
        """
            .formatted(articles, TAGS);
    db.schema()
        .create(Author.class, Topic.class, Article.class, Favourite.class)
        .then(db.sql(rows).execute())
        .then(db.sql("vacuum analyze").execute())
        .block();
  }
}
