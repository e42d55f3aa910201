package dev.sluice.conformance;

import static dev.sluice.query.Expressions.any;
import static dev.sluice.query.Expressions.count;
import static dev.sluice.query.Expressions.list;
import static dev.sluice.query.Expressions.max;
import static dev.sluice.query.Field.field;
import static dev.sluice.query.Include.include;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.error.InvalidInputException;
import dev.sluice.error.MappingException;
import dev.sluice.mapping.HasMany;
import dev.sluice.read.NumberedPage;
import dev.sluice.read.Projection;
import dev.sluice.read.Query;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.NullUnmarked;
import org.junit.jupiter.api.Test;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** Rows read as other classes, and numbered pages. */
@NullUnmarked
abstract class ProjectionTests extends Blog {
  record Name(String name) {}

  record Byline(String name, Name mentor, Biography biography) {}

  record Words(String words) {}

  record Card(
      Long id,
      String title,
      Byline writer,
      List<Label> labels,
      Set<Words> remarks,
      long total,
      boolean praised) {}

  record Line(String title, Name writer, List<String> labels, long remarks) {}

  record Strict(String title, long writerId) {}

  record Totals(long posts, Long most) {}

  record Endless(String name, Endless mentor) {}

  record Marked(Long id, @HasMany List<Remark> remarks) {}

  ProjectionTests(Backend backend) {
    super(backend);
  }

  @Test
  void aProjectionHoldsRelationsWholeOrProjected() {
    List<Card> cards =
        await(
            posts
                .query()
                .with(include(Post::labels).orderBy(field(Label::name).desc()).limit(1))
                .orderBy(field(Post::id).asc())
                .select(Card.class)
                .with(Card::total, count(Post::remarks))
                .with(Card::praised, any(Post::remarks, field(Remark::stars).eq(5)))
                .all());

    assertThat(cards)
        .containsExactly(
            new Card(
                1L,
                "One",
                new Byline("Ada", null, new Biography(1L, 1L, "Bath")),
                List.of(new Label(3L, "c")),
                Set.of(new Words("fine"), new Words("great"), new Words("poor")),
                3,
                true),
            new Card(
                2L,
                "Two",
                new Byline("Bo", new Name("Ada"), null),
                List.of(),
                Set.of(new Words("good")),
                1,
                false),
            new Card(3L, "Three", null, List.of(), Set.of(), 0, false));
    assertThat(statements)
        .hasSize(4)
        .noneMatch(
            statement -> statement.sql().contains("price") || statement.sql().contains("email"));
  }

  @Test
  void aNumberedPageWithAllItsPartsTakesOneStatement() {
    Projection<Post, Line> lines =
        posts
            .query()
            .orderBy(field(Post::writer).then(Writer::name).desc())
            .select(Line.class)
            .with(Line::labels, list(Post::labels, field(Label::name)))
            .with(Line::remarks, count(Post::remarks));

    assertThat(await(lines.pageAt(1, 2)))
        .isEqualTo(
            new NumberedPage<>(
                List.of(new Line("One", new Name("Ada"), List.of("a", "b", "c"), 3)), 1, 2, 3))
        .returns(2L, NumberedPage::pages)
        .returns(false, NumberedPage::hasNext);
    assertThat(statements).hasSize(1);
    assertThat(await(lines.pageAt(Integer.MAX_VALUE, 9)))
        .returns(3L, NumberedPage::total)
        .returns(List.of(), NumberedPage::items);
    assertThat(
            await(lines.page(2).flatMap(first -> lines.page(2, first.next().orElseThrow())))
                .items())
        .map(Line::title)
        .containsExactly("One");
    failure(InvalidInputException.class, lines.pageAt(-1, 2));
    failure(InvalidInputException.class, lines.limit(5).pageAt(0, 2));
  }

  @Test
  void aTotalAgreesWithItsItemsWhileRowsComeAndGo() {
    Mono<?> churn =
        remarks
            .insertAll(Flux.range(10, 6).map(id -> new Remark((long) id, 3L, "", 0)))
            .then(remarks.where(field(Remark::id).ge(10L)).delete())
            .repeat(60)
            .then();
    Flux<NumberedPage<Remark>> pages = remarks.query().pageAt(1, 5).repeat(150);

    assertThat(await(Flux.merge(pages, churn.then(Mono.empty()))))
        .allMatch(page -> page.total() == (page.items().isEmpty() ? 4 : 10));
  }

  @Test
  void aggregatesWithNoGroupingGiveOneRowEvenOfNothing() {
    Projection<Post, Totals> totals =
        posts
            .query()
            .select(Totals.class)
            .with(Totals::posts, count())
            .with(Totals::most, max(count(Post::remarks)));

    assertThat(await(totals.one())).isEqualTo(new Totals(3, 3L));
    assertThat(await(totals.where(field(Post::id).lt(0L)).one())).isEqualTo(new Totals(0, null));
    assertThat(await(totals.count())).isOne();
  }

  @Test
  void whatAProjectionCannotHoldIsRefusedByName() {
    assertThat(
            failure(
                InvalidInputException.class,
                posts.query().groupBy(field(Post::writerId)).select(Strict.class).all()))
        .contains("Post.title can differ");
    assertThat(
            failure(
                InvalidInputException.class,
                posts
                    .query()
                    .distinct()
                    .orderBy(field(Post::views).asc())
                    .select(Strict.class)
                    .all()))
        .contains("Post.views can differ");
    assertThat(
            failure(
                MappingException.class,
                posts.query().select(Totals.class).with(Totals::posts, count()).all()))
        .contains("Totals.most", "with(");
    assertThat(
            failure(
                MappingException.class,
                posts.query().select(Line.class).with(Line::remarks, count(Post::remarks)).all()))
        .contains("Line.labels", "Expressions.list");
    assertThat(failure(MappingException.class, writers.query().select(Endless.class).all()))
        .contains("holds itself");
    assertThat(statements).isEmpty();
    assertThat(
            failure(
                MappingException.class,
                posts
                    .query()
                    .select(Strict.class)
                    .with(Strict::writerId, field(Post::writer).then(Writer::id))
                    .all()))
        .contains("Strict.writerId cannot be null");
  }

  @Test
  void aMemberThatIsMarkedAsARelationIsNullUnlessItIsAskedFor() {
    Query<Post, Long> second = posts.where(field(Post::id).eq(2L));

    assertThat(await(second.as(Marked.class).one()).remarks()).isNull();
    assertThat(await(second.with(Post::remarks).as(Marked.class).one()).remarks()).hasSize(1);
  }
}
