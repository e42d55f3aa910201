package dev.sluice.manual;

import static dev.sluice.query.Field.field;
import static dev.sluice.query.Include.include;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sluice.Database;
import dev.sluice.Store;
import dev.sluice.error.DuplicateKeyException;
import dev.sluice.mapping.HasMany;
import dev.sluice.query.Condition;
import dev.sluice.read.Query;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import reactor.core.publisher.Mono;

class SoftDeleteRecipeTest {
  private static final Instant NOON = Instant.parse("2025-03-01T12:00:00Z");

  // snippet: recipe-soft-delete
  record Folder(Long id, @HasMany List<Note> notes) {}

  record Note(Long id, Long folderId, String title, Instant deletedAt) {}

  record Notes(Store<Folder, Long> folders, Store<Note, Long> all) {
    static final Condition<Note> LIVE = field(Note::deletedAt).isNull();

    Query<Note, Long> live() {
      return all.where(LIVE);
    }

    Mono<Folder> folder(long id) {
      return folders.with(include(Folder::notes).where(LIVE)).find(id);
    }

    Mono<Long> delete(long id, Instant now) {
      return live().where(field(Note::id).eq(id)).update(field(Note::deletedAt).set(now));
    }

    Mono<Long> restore(long id) {
      return all.where(field(Note::id).eq(id)).update(field(Note::deletedAt).set(null));
    }

    Mono<Long> purge(Instant before) {
      return all.where(field(Note::deletedAt).lt(before)).delete();
    }
  }

  // end snippet

  @ParameterizedTest
  @EnumSource
  void aDeletedNoteIsHiddenUntilItIsRestoredOrPurged(Databases kind) {
    try (Database db = Database.connect(kind.freshUrl())) {
      Notes notes = threeNotes(db);

      assertThat(notes.delete(1, NOON).block()).isOne();
      assertThat(notes.delete(1, NOON.plusSeconds(60)).block()).isZero();
      notes.delete(2, NOON.plusSeconds(60)).block();

      assertThat(notes.live().keys().collectList().block()).containsExactly(3L);
      assertThat(notes.folder(1).block().notes()).extracting(Note::title).containsExactly("c");
      assertThat(notes.all().find(1L).block().deletedAt()).isEqualTo(NOON);

      assertThat(notes.purge(NOON.plusSeconds(30)).block()).isOne();
      assertThat(notes.restore(2).block()).isOne();
      assertThat(notes.live().keys().collectList().block()).containsExactlyInAnyOrder(2L, 3L);
    }
  }

  @ParameterizedTest
  @EnumSource
  void writingAFolderBackKeepsItsDeletedNotes(Databases kind) {
    try (Database db = Database.connect(kind.freshUrl())) {
      Notes notes = threeNotes(db);

      notes.delete(1, NOON).then(notes.folder(1)).flatMap(notes.folders()::updateTree).block();

      assertThat(notes.all().query().count().block()).isEqualTo(3);
    }
  }

  @Test
  void aPartialIndexKeepsOnlyLiveTitlesUnique() {
    try (Database db = Database.connect(Databases.POSTGRESQL.freshUrl())) {
      Notes notes = threeNotes(db);
      db.sql("create unique index live_title on note (title) where deleted_at is null")
          .execute()
          .then(db.schema().migrate(Folder.class, Note.class))
          .block();

      notes.delete(1, NOON).then(notes.all().insert(new Note(null, 1L, "a", null))).block();

      assertThatThrownBy(notes.restore(1)::block).isInstanceOf(DuplicateKeyException.class);
    }
  }

  private static Notes threeNotes(Database db) {
    Notes notes = new Notes(db.store(Folder.class, Long.class), db.store(Note.class, Long.class));
    List<Note> three = List.of(note("a"), note("b"), note("c"));
    db.schema().create(Folder.class, Note.class).block();
    notes.folders().insertTree(new Folder(null, three)).block();
    return notes;
  }

  private static Note note(String title) {
    return new Note(null, null, title, null);
  }
}
