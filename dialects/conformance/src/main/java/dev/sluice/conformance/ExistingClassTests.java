package dev.sluice.conformance;

import static dev.sluice.query.Field.field;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sluice.Database;
import dev.sluice.Store;
import dev.sluice.error.MappingException;
import dev.sluice.graph.UnitOfWork;
import dev.sluice.mapping.Converter;
import dev.sluice.mapping.Embedded;
import dev.sluice.mapping.HasMany;
import dev.sluice.mapping.ManyToMany;
import dev.sluice.mapping.Table;
import dev.sluice.query.Field;
import java.time.ZoneId;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.NonNull;
import org.jspecify.annotations.NullMarked;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.reactivestreams.Publisher;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** Classes that were written for something else. */
abstract class ExistingClassTests extends Fixture {
  ExistingClassTests(Backend backend) {
    super(backend);
  }

  /** Its parameters are not in the order of its fields. */
  static final class Band {
    private final Long id;
    private final String name;
    private final String town;
    @HasMany private final List<Gig> gigs;

    Band(String town, String name, Long id, List<Gig> gigs) {
      this.id = id;
      this.name = name;
      this.town = town;
      this.gigs = gigs;
    }
  }

  static final class Gig {
    private final Long id;
    private final Long bandId;
    private int seats;

    Gig(Long id, Long bandId) {
      this.id = id;
      this.bandId = bandId;
    }
  }

  @Test
  void aClassWithOnlyAConstructorIsFilledByNameAndNeverChanged() {
    // Asking for a store reads its class files, which a non-blocking thread must not do.
    Store<Band, Long> bands = db.store(Band.class, Long.class);
    await(db.schema().create(Band.class, Gig.class));
    Gig gig = new Gig(null, null);
    gig.seats = 7;
    Band given = new Band("Oslo", "A-ha", null, List.of(gig));
    UnitOfWork work = db.unitOfWork();

    work.add(given);
    await(work.saveAll());
    Band read = await(bands.with("gigs").find(work.current(given).id));

    assertThat(given.id).isNull();
    assertThat(List.of(read.gigs.get(0).id, read.gigs.get(0).bandId)).containsExactly(1L, read.id);
    assertThat(List.of(read.name, read.town, read.gigs.get(0).seats))
        .containsExactly("A-ha", "Oslo", 7);
    assertThat(await(bands.updateTree(new Band("Bergen", "A-ha", read.id, List.of()))).town)
        .isEqualTo("Bergen");
    assertThat(await(db.store(Gig.class).query().count())).isZero();
  }

  @Test
  void aFieldNeedsNoMethodReference() {
    await(
        db.schema()
            .create(Band.class, Gig.class)
            .then(db.store(Band.class).insert(new Band("Oslo", "A-ha", null, null))));
    // snippet: field-of
    Field<Band, String> town = Field.of(Band.class, "town", String.class);
    // end snippet

    assertThat(await(db.store(Band.class).where(town.eq("Oslo")).column(town).one()))
        .isEqualTo("Oslo");
    assertThatThrownBy(() -> Field.of(Band.class, "town", Long.class))
        .hasMessage("Band has no property town of type Long.");
  }

  @NullMarked
  record Strict(@Nullable Long id, String name, @Nullable String note) {}

  @Table("strict")
  static final class StrictBean {
    Long id;
    @NonNull String name = "";
  }

  @Test
  void aStoredNullNeverLandsInANonNullProperty() {
    Store<Strict, Long> strict = create(Strict.class, Long.class);
    assertThat(await(strict.insert(new Strict(null, "a", null))).note).isNull();
    execute("update strict set name = null");

    for (Publisher<?> read :
        List.of(
            strict.find(1L),
            db.sql("select * from strict").as(Strict.class).all(),
            db.store(StrictBean.class).query().all())) {
      assertThat(failure(MappingException.class, read))
          .contains("name is declared non-null, but column name was NULL");
    }
  }

  record Post(
      Long id, Set<String> tags, @HasMany Set<Reply> replies, @ManyToMany Set<Topic> topics) {}

  record Reply(Long id, Long postId, String text) {}

  record Topic(Long id) {}

  @Test
  void aSetServesForAnArrayAndForARelation() {
    await(db.schema().create(Post.class, Reply.class, Topic.class));
    Store<Post, Long> posts = db.store(Post.class, Long.class);
    Post stored =
        await(
            posts.insertTree(
                new Post(
                    null,
                    Set.of("a", "b"),
                    Set.of(new Reply(null, null, "x"), new Reply(null, null, "y")),
                    Set.of(new Topic(null)))));
    UnitOfWork work = db.unitOfWork();

    Post read =
        await(work.attach(posts.with(Post::replies).with(Post::topics).find(stored.id)).single());
    work.link(read, Post::replies, work.add(new Reply(null, null, "z")));
    await(work.saveAll());

    assertThat(read).isEqualTo(stored);
    assertThat(work.current(read).replies).hasSize(3);
    assertThat(await(posts.updateTree(new Post(stored.id, Set.of(), Set.of(), null))).replies)
        .isEmpty();
    execute("update post set tags = array['a', 'a']");
    assertThat(failure(MappingException.class, posts.find(stored.id)))
        .contains("has an element twice");
  }

  // snippet: optional
  record Member(Long id, Optional<String> nick) {}

  // end snippet

  @Table("member")
  static final class MemberBean {
    private Long id;
    private String nick;

    Optional<String> getNick() {
      return Optional.ofNullable(nick);
    }

    void setNick(String nick) {
      this.nick = nick;
    }
  }

  @Test
  void anEmptyOptionalIsNull() {
    Store<Member, Long> members = create(Member.class, Long.class);
    List<Member> both =
        List.of(new Member(1L, Optional.of("al")), new Member(2L, Optional.empty()));
    await(members.insertAll(Flux.fromIterable(both)));
    // snippet: optional-field
    Mono<Member> al = members.where(Field.optional(Member::nick).eq("al")).one();
    // end snippet

    assertThat(await(members.query().all())).containsExactlyInAnyOrderElementsOf(both);
    assertThat(await(al)).isEqualTo(both.get(0));
    assertThat(await(members.where(field(Member::nick).eq(Optional.of("al"))).count())).isOne();
    MemberBean bean =
        await(db.store(MemberBean.class).where(Field.optional(MemberBean::getNick).isNull()).one());
    bean.setNick("bo");
    assertThat(await(db.store(MemberBean.class).update(bean)).getNick()).contains("bo");
    assertThat(bean.id).isEqualTo(2);
  }

  record Range<V>(V low, V high) {}

  abstract static class Base<K, V, N> {
    K id;
    List<V> marks;
    @Embedded Range<V> range;
    @HasMany List<N> children;
  }

  abstract static class Numbered<V> extends Base<Long, V, Pupil> {}

  static final class Course extends Numbered<Integer> {}

  record Pupil(Long id, Long courseId) {}

  @Test
  void typeVariablesTakeTheTypesThatASubclassChose() {
    await(db.schema().create(Course.class, Pupil.class));
    Course course = new Course();
    course.marks = List.of(1, 2);
    course.range = new Range<>(1, 6);
    course.children = List.of(new Pupil(null, null));
    Store<Course, Long> courses = db.store(Course.class, Long.class);

    Course read =
        await(
            courses.insertTree(course).flatMap(stored -> courses.with("children").find(stored.id)));

    assertThat(List.of(read.marks, read.range, read.children.size()))
        .containsExactly(List.of(1, 2), new Range<>(1, 6), 1);
  }

  interface Sku {
    String text();
  }

  @Test
  void aValueIsBoundInPlainSqlByTheConverterOfItsSupertype() {
    Database converting =
        builder()
            .converter(Converter.of(Sku.class, String.class, Sku::text, text -> () -> text))
            .of(pool(1));
    Sku sku = () -> "A-1";

    assertThat(
            await(
                converting
                    .sql("select concat(:sku, ' ', :zone) where 'A-1' in (:all)")
                    .bind("sku", sku)
                    .bind("zone", ZoneId.of("Europe/Oslo"))
                    .bind("all", List.of(sku))
                    .as(String.class)
                    .one()))
        .isEqualTo("A-1 Europe/Oslo");
  }
}
