package dev.sluice.conformance;

import static dev.sluice.query.Field.field;

import dev.sluice.Store;
import dev.sluice.mapping.BelongsTo;
import dev.sluice.mapping.HasMany;
import dev.sluice.mapping.HasOne;
import dev.sluice.mapping.ManyToMany;
import dev.sluice.mapping.Unique;
import dev.sluice.mapping.Version;
import dev.sluice.query.Condition;
import java.math.BigDecimal;
import java.util.List;
import org.jspecify.annotations.NullUnmarked;
import org.junit.jupiter.api.BeforeEach;
import reactor.core.publisher.Flux;

/** Three posts by two writers, one of whom mentors the other. */
@NullUnmarked
abstract class Blog extends Fixture {
  record Writer(
      Long id,
      @Unique String email,
      String name,
      Long mentorId,
      @BelongsTo Writer mentor,
      @HasOne Biography biography) {}

  record Biography(Long id, Long writerId, String town) {}

  record Label(Long id, String name) {}

  record Remark(Long id, Long postId, String words, int stars) {}

  record Post(
      Long id,
      String title,
      Long writerId,
      long views,
      BigDecimal price,
      List<String> topics,
      @Version Integer version,
      @BelongsTo Writer writer,
      @HasMany List<Remark> remarks,
      @ManyToMany List<Label> labels) {
    Post holding(List<Remark> newRemarks, List<Label> newLabels) {
      return new Post(
          id, title, writerId, views, price, topics, version, writer, newRemarks, newLabels);
    }
  }

  Store<Writer, Long> writers;
  Store<Post, Long> posts;
  Store<Remark, Long> remarks;

  Blog(Backend backend) {
    super(backend);
  }

  @BeforeEach
  final void publish() {
    await(db.schema().create(Writer.class, Biography.class, Label.class, Post.class, Remark.class));
    writers = db.store(Writer.class, Long.class);
    posts = db.store(Post.class, Long.class);
    remarks = db.store(Remark.class, Long.class);
    List<Label> labels = List.of(new Label(1L, "a"), new Label(2L, "b"), new Label(3L, "c"));
    await(db.store(Label.class, Long.class).insertAll(Flux.fromIterable(labels)));
    await(
        writers.insertTrees(
            Flux.just(
                new Writer(1L, "ada@x", "Ada", null, null, new Biography(1L, null, "Bath")),
                new Writer(2L, "bo@x", "Bo", 1L, null, null))));
    await(
        posts.insertTrees(
            Flux.just(
                new Post(
                    1L,
                    "One",
                    1L,
                    10,
                    BigDecimal.TEN,
                    List.of("sql", "java"),
                    null,
                    null,
                    List.of(
                        new Remark(1L, null, "fine", 3),
                        new Remark(2L, null, "great", 5),
                        new Remark(3L, null, "poor", 1)),
                    labels),
                new Post(
                    2L,
                    "Two",
                    2L,
                    20,
                    BigDecimal.ONE,
                    List.of("go"),
                    null,
                    null,
                    List.of(new Remark(4L, null, "good", 4)),
                    List.of()),
                new Post(3L, "Three", null, 0, null, null, null, null, List.of(), List.of()))));
    statements.clear();
  }

  final List<Long> keys(Condition<Post> condition) {
    return await(posts.where(condition).orderBy(field(Post::id).asc()).keys());
  }
}
