package dev.sluice.postgresql;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sluice.Database;
import dev.sluice.Store;
import dev.sluice.conformance.Fixture;
import dev.sluice.error.ConstraintException;
import dev.sluice.error.LoadFailedException;
import dev.sluice.error.MappingException;
import dev.sluice.error.SluiceException;
import dev.sluice.mapping.Binary;
import dev.sluice.mapping.Column;
import dev.sluice.mapping.NativeEnum;
import dev.sluice.mapping.Table;
import dev.sluice.mapping.Unique;
import dev.sluice.write.LoadOptions;
import java.nio.ByteBuffer;
import org.jspecify.annotations.NullUnmarked;
import org.junit.jupiter.api.Test;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** Rules of the manual that only PostgreSQL can show. */
@NullUnmarked
class PostgresLimitsTest extends Fixture {
  PostgresLimitsTest() {
    super(new PostgresBackend(""));
  }

  record Tag(Long id, @Column(length = 3) String word) {}

  @Test
  void textThatIsTooLongOnlyByItsTrailingSpacesIsCut() {
    Store<Tag, Long> tags = create(Tag.class, Long.class);

    await(tags.insert(new Tag(null, "ab    ")));
    await(tags.insertAll(Flux.range(0, 600).map(n -> new Tag(null, "ab    "))));

    assertThat(await(tags.query().all())).hasSize(601).map(Tag::word).containsOnly("ab ");
  }

  @Test
  void aDeferredConstraintStopsALoadAndRejectsNoRow() {
    execute(
        "create table tag (id bigint primary key, word text unique deferrable initially deferred)");
    Store<Tag, Long> tags = db.store(Tag.class, Long.class);
    LoadOptions<Tag> options = LoadOptions.<Tag>insert().rejectUpTo(9, row -> Mono.empty());

    assertThatThrownBy(
            () -> await(tags.load(Flux.just(new Tag(1L, "a"), new Tag(2L, "a")), options)))
        .isInstanceOf(LoadFailedException.class)
        .hasCauseInstanceOf(ConstraintException.class);
  }

  record Scan(Long id, Binary content) {}

  @Test
  @org.junit.jupiter.api.Tag("long")
  void aHandleCopiesItsContentToAnotherDatabase() {
    Scan scan =
        await(create(Scan.class, Long.class).insert(new Scan(1L, Binary.of(new byte[3 << 20]))));
    try (Database h2 = Database.connect("r2dbc:h2:mem:///copy")) {
      await(h2.schema().create(Scan.class));

      Scan copy = await(h2.store(Scan.class).upsert(scan));

      execute("delete from scan");
      assertThat(await(copy.content().read().map(ByteBuffer::remaining).reduce(Integer::sum)))
          .isEqualTo(3 << 20);
    }
  }

  record Login(Long id, @Unique String mail) {}

  @Test
  void onePartialUniqueIndexMakesAKeyValidButTwoDoNot() {
    execute(
        "create table login (id bigint primary key, mail text)",
        "create unique index on login (mail) where id > 0");
    await(db.schema().validate(Login.class));

    execute("create unique index on login (mail) where id < 0");

    assertThat(failure(MappingException.class, db.schema().validate(Login.class))).contains("mail");
  }

  enum Before {
    LOW
  }

  enum After {
    LOW,
    HIGH
  }

  record Dial(Long id, @NativeEnum("level") Before level) {}

  @Table("dial")
  record HighDial(Long id, @NativeEnum("level") @Column(defaultValue = "HIGH") After level) {}

  @Test
  void aNewEnumLabelCannotBeADefaultInTheSameMigration() {
    create(Dial.class, Long.class);

    assertThat(failure(SluiceException.class, db.schema().migrate(HighDial.class)))
        .contains("Nothing was changed");
  }
}
