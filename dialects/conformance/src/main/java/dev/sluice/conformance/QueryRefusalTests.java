package dev.sluice.conformance;

import static dev.sluice.query.Condition.everyRow;
import static dev.sluice.query.Expressions.any;
import static dev.sluice.query.Expressions.count;
import static dev.sluice.query.Expressions.matches;
import static dev.sluice.query.Field.field;
import static dev.sluice.query.Include.include;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.assertj.core.api.SoftAssertions.assertSoftly;

import dev.sluice.Store;
import dev.sluice.error.InvalidInputException;
import dev.sluice.error.MappingException;
import dev.sluice.error.SluiceException;
import dev.sluice.mapping.HasMany;
import dev.sluice.mapping.ManyToMany;
import dev.sluice.mapping.Table;
import dev.sluice.query.Condition;
import dev.sluice.query.Field;
import dev.sluice.read.Query;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.NullUnmarked;
import org.junit.jupiter.api.Test;
import org.reactivestreams.Publisher;
import reactor.core.publisher.Flux;

/** What a query refuses, whichever way it ends, and what a write refuses of its results. */
@NullUnmarked
abstract class QueryRefusalTests extends Blog {
  record Title(String title) {}

  @Table("post")
  record Hiding(
      Long id,
      @HasMany("postId") List<Remark> remarks,
      @ManyToMany(value = "label_post", from = "post_id", to = "label_id") List<Label> labels) {
    Hiding {
      remarks = remarks == null ? List.of() : remarks;
      labels = labels == null ? List.of() : labels;
    }
  }

  QueryRefusalTests(Backend backend) {
    super(backend);
  }

  @Test
  void noChangeRunsWithoutACondition() {
    Condition<Writer> noWriter = Condition.ifPresent(null, field(Writer::name)::eq);
    Condition<Remark> noRemark = Condition.ifPresent(null, field(Remark::stars)::eq);
    Field<Post, Long> writer = field(Post::writerId);

    for (Query<Post, Long> open :
        List.of(
            posts.query(),
            posts.where(Condition.whose(Post::writer, noWriter)),
            posts.where(Condition.anyOf(Post::remarks, noRemark).not()),
            posts.where(writer.in(field(Writer::id).where(noWriter))),
            posts.where(writer.existsIn(field(Writer::id).where(noWriter))))) {
      for (Query<Post, Long> query : List.of(open, open.limit(1))) {
        assertEachIsRefused(
            "every row",
            query.update(field(Post::views).add(1)),
            query.updateReturning(field(Post::views).add(1)),
            query.delete(),
            query.deleteReturning(),
            query.limit(1).deleteOne());
      }
    }
    assertThat(await(posts.query().sum(field(Post::views)))).isEqualByComparingTo("30");
  }

  @Test
  void inAFieldAnAbsentConditionMatchesEveryRow() {
    Condition<Remark> absent = Condition.ifPresent(null, field(Remark::stars)::eq);

    assertThat(keys(any(Post::remarks, absent).eq(true))).containsExactly(1L, 2L);
    assertThat(keys(count(Post::remarks, absent).eq(3L))).containsExactly(1L);
  }

  @Test
  void aMatchIsNeverNull() {
    assertThat(await(posts.query().column(matches(field(Post::writerId).eq(1L))).all()))
        .containsExactlyInAnyOrder(true, false, false);
  }

  @Test
  void aNamedFieldReachesNoOtherTable() {
    Field<Post, Object> email = Field.named("writer.email");

    assertEachIsRefused(
        "writer.email",
        posts.where(Map.of("writer.email", "ada@x")).all(),
        posts.query().orderBy(email.asc()).all(),
        posts.query().orderBy(email.asc()).page(5),
        Flux.defer(() -> posts.query().column(email).all()),
        posts.query().max(email),
        posts.query().groupBy(email).count(),
        posts.where(email.isNull()).delete(),
        posts.where(everyRow()).update(email.set("x")));
  }

  @Test
  void aGroupHasOnlyItsFieldsAndAggregates() {
    Query<Post, Long> groups = posts.query().groupBy(field(Post::writerId));

    assertEachIsRefused(
        "Post.title can differ",
        groups.column(field(Post::title)).all(),
        groups.orderBy(field(Post::title).asc()).column(count()).all(),
        groups.having(field(Post::title).eq("One")).column(count()).all(),
        groups.select(Title.class).pageAt(0, 5));
    assertEachIsRefused("distinct", Flux.defer(() -> groups.distinct().column(count()).all()));
    assertThat(statements).isEmpty();
  }

  @Test
  void pagesNeedWholeRowsInAnOrderThatTheyCanContinue() {
    for (Query<Post, Long> window : List.of(posts.query().limit(2), posts.query().offset(1))) {
      assertEachIsRefused(
          "limit or an offset",
          window.page(5),
          window.pageAt(0, 5),
          window.select(Title.class).page(5));
    }
    assertEachIsRefused(
        "pageAt",
        posts.query().groupBy(field(Post::title)).select(Title.class).page(5),
        posts.query().distinct().select(Title.class).page(5));
    assertEachIsRefused("array or JSON", posts.query().orderBy(field(Post::topics).asc()).page(5));
    assertThat(failure(MappingException.class, db.store(Title.class).query().page(5)))
        .contains("has no key");
  }

  @Test
  void aTokenFromElsewhereDoesNotWidenAQuery() {
    String afterFirst = await(posts.query().page(1)).next().orElseThrow();

    assertThat(await(posts.where(field(Post::views).eq(0L)).page(5, afterFirst)).items())
        .map(Post::id)
        .containsExactly(3L);
  }

  @Test
  void noFractionIsAssignedToAWholeNumber() {
    Field<Post, Long> views = field(Post::views);

    assertEachIsRefused(
        "fraction",
        posts.where(everyRow()).update(views.setTo(views.times(1.25))),
        posts.where(everyRow()).update(views.setTo(views.plus(field(Post::price)))),
        posts.where(everyRow()).update(views.setTo(field(Post::price).as(Long.class))),
        posts.where(everyRow()).updateReturning(views.add(0.5)));
  }

  @Test
  void lockedPagesAndProjectionsNeedATransaction() {
    Query<Post, Long> locked = posts.query().forUpdate();

    for (Publisher<?> read :
        List.of(locked.pageAt(0, 2), locked.select(Title.class).all(), locked.first())) {
      assertThat(failure(SluiceException.class, read)).contains("inTransaction");
      assertThat(await(db.streamInTransaction(read))).isNotEmpty();
    }
  }

  @Test
  void noTreeWriteTakesCopiesOfAPartialListForTheWhole() {
    Post part = await(posts.with(include(Post::remarks).limit(1)).find(1L));
    Post copy = part.holding(List.of(new Remark(1L, 1L, "fine", 3)), null);

    assertEachIsRefused(
        "last loaded in part",
        posts.updateTrees(Flux.just(copy)),
        posts.mergeTrees(Flux.just(copy)));
    assertThat(await(remarks.query().count())).isEqualTo(4);
  }

  @Test
  void noTreeWriteDropsFromAListThatMayNotHaveBeenLoaded() {
    Store<Hiding, Long> hiding = db.store(Hiding.class, Long.class);

    for (String loaded : List.of("remarks", "labels")) {
      Hiding post = await(hiding.with(loaded).find(1L));
      assertEachIsRefused(
          "may never have been loaded",
          hiding.updateTree(post),
          hiding.updateTrees(Flux.just(post)),
          hiding.mergeTrees(Flux.just(post)));
    }
  }

  private static void assertEachIsRefused(String words, Publisher<?>... calls) {
    assertSoftly(
        softly ->
            Stream.of(calls)
                .forEach(
                    call ->
                        softly
                            .assertThat(catchThrowable(() -> await(Flux.from(call))))
                            .as("call %d", List.of(calls).indexOf(call))
                            .isInstanceOf(InvalidInputException.class)
                            .hasMessageContaining(words)));
  }
}
