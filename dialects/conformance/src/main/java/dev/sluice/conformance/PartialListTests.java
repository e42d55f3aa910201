package dev.sluice.conformance;

import static dev.sluice.query.Field.field;
import static dev.sluice.query.Include.include;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.error.InvalidInputException;
import dev.sluice.error.MappingException;
import dev.sluice.mapping.HasMany;
import dev.sluice.mapping.Table;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.NullUnmarked;
import org.junit.jupiter.api.Test;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** Lists that were loaded with a condition or a limit, and then written back. */
@NullUnmarked
abstract class PartialListTests extends Blog {
  @Table("post")
  record Copying(Long id, @HasMany("postId") List<Remark> remarks) {
    Copying {
      remarks = remarks == null ? null : List.copyOf(remarks);
    }
  }

  PartialListTests(Backend backend) {
    super(backend);
  }

  @Test
  void noWayOfWritingThemBackDeletesTheRest() {
    List<Function<Post, Mono<?>>> writes =
        List.of(
            posts::updateTree,
            post -> posts.mergeTrees(Flux.just(post)),
            post -> posts.updateTree(post).flatMap(posts::updateTree),
            post -> posts.updateTrees(Flux.just(post.holding(post.remarks(), post.labels()))),
            post -> db.unitOfWork().attach(Mono.just(post)).single().flatMap(posts::updateTree));
    for (Function<Post, Mono<?>> write : writes) {
      for (int limit = 0; limit < 2; limit++) {
        await(some(limit).flatMap(write));

        assertThat(await(whole()))
            .matches(post -> post.remarks().size() == 3 && post.labels().size() == 3);
      }
    }
  }

  @Test
  void anEditedCopyAddsAndRemovesOnlyWhatWasEdited() {
    Post post = await(some(2));
    assertThat(post.remarks()).map(Remark::id).containsExactly(2L, 1L);

    await(
        posts.updateTree(
            post.holding(
                List.of(post.remarks().get(1), new Remark(9L, null, "new", 2)),
                List.of(post.labels().get(0)))));

    assertThat(await(whole()).remarks()).map(Remark::id).containsExactly(1L, 3L, 9L);
    assertThat(await(whole()).labels()).map(Label::name).containsExactly("a", "c");
  }

  @Test
  void aListOfNothingButCopiesIsRefusedUntilItHasBeenLoadedWhole() {
    Post post = await(some(1));
    List<Remark> edited =
        post.remarks().stream()
            .map(old -> new Remark(old.id(), old.postId(), "edited", 0))
            .toList();

    for (Post copy :
        List.of(
            post.holding(edited, null),
            post.holding(List.of(), null),
            post.holding(null, List.of(new Label(1L, "a"))))) {
      assertThat(failure(InvalidInputException.class, posts.updateTree(copy)))
          .contains("last loaded in part");
    }
    assertThat(await(whole()))
        .matches(stored -> stored.remarks().size() == 3 && stored.labels().size() == 3);

    await(posts.updateTree(post.holding(edited, null)));
    assertThat(await(whole()).remarks()).isEqualTo(edited);
  }

  @Test
  void aListThatIsLoadedWholeAfterwardsIsWhole() {
    Post partial = await(some(1));
    await(whole().flatMap(post -> posts.updateTree(post.holding(List.of(), null))));

    assertThat(await(whole()).remarks()).isEmpty();
    assertThat(partial.remarks()).hasSize(1);
  }

  @Test
  void whatCouldPassForWholeIsRefused() {
    assertThat(
            failure(
                MappingException.class,
                db.store(Copying.class, Long.class)
                    .with(include(Copying::remarks).limit(0))
                    .find(1L)))
        .contains("copied by its class");
    assertThat(
            failure(
                InvalidInputException.class, posts.with(include(Post::writer).limit(0)).find(1L)))
        .contains("holds one object");
    assertThat(
            failure(
                InvalidInputException.class,
                posts.with(include(Post::remarks).where(field(Post::id).eq(1L))).find(1L)))
        .contains("Use a field of Remark");
  }

  private Mono<Post> some(int limit) {
    return posts
        .with(
            include(Post::remarks)
                .where(field(Remark::stars).gt(1))
                .orderBy(field(Remark::stars).desc())
                .limit(limit))
        .with(include(Post::labels).limit(limit))
        .find(1L);
  }

  private Mono<Post> whole() {
    return posts.with(Post::remarks).with(Post::labels).find(1L);
  }
}
