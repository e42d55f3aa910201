package dev.sluice.conformance;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.Store;
import dev.sluice.error.InvalidInputException;
import dev.sluice.graph.UnitOfWork;
import dev.sluice.mapping.BelongsTo;
import dev.sluice.mapping.Binary;
import dev.sluice.mapping.HasMany;
import dev.sluice.mapping.Id;
import dev.sluice.mapping.Table;
import dev.sluice.mapping.Unique;
import dev.sluice.mapping.Version;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import reactor.core.publisher.Flux;

/** Writes of graphs whose order, identity or content is not plain. */
abstract class GraphWriteTests extends Fixture {
  record Box(Long id, Long bestId, @BelongsTo Piece best, @HasMany List<Piece> pieces) {
    Box(Long id, Piece... pieces) {
      this(id, null, null, List.of(pieces));
    }
  }

  record Piece(
      Long id,
      Long boxId,
      @Unique String name,
      Long nextId,
      @BelongsTo Piece next,
      Binary scan,
      @HasMany List<Screw> screws) {
    Piece(Long id, String name, Piece next, Binary scan, Screw... screws) {
      this(id, null, name, null, next, scan, List.of(screws));
    }
  }

  record Screw(Long id, Long pieceId) {}

  static final class Folder {
    Long id;
    Long parentId;
    Long peerId;

    @BelongsTo("parentId")
    Folder parent;

    @BelongsTo("peerId")
    Folder peer;

    @HasMany("parentId")
    List<Folder> folders;
  }

  private Store<Box, Long> boxes;

  GraphWriteTests(Backend backend) {
    super(backend);
  }

  @BeforeEach
  void onAPoolOfOne() {
    db = builder().of(pool(1));
    await(db.schema().create(Box.class, Piece.class, Screw.class));
    boxes = db.store(Box.class, Long.class);
  }

  @Test
  void anOwnedObjectThatOthersReferToIsOneRowAndGoesWithItsTree() {
    Piece last = new Piece(null, "last", null, null);
    Box box =
        await(
            boxes.insertTree(
                new Box(null, null, last, List.of(new Piece(null, "first", last, null), last))));

    assertThat(column("select count(*) from piece")).containsExactly("2");
    assertThat(List.of(box.bestId, box.pieces.get(0).nextId)).containsOnly(box.pieces.get(1).id);
    assertThat(await(boxes.deleteTree(box))).isTrue();
    assertThat(column("select name from piece")).isEmpty();
  }

  @Test
  void aNewParentThatIsFirstReachedFromItsChildStillTakesItsOtherChildren() {
    Store<Folder, Long> folders = create(Folder.class, Long.class);
    Folder given = new Folder();
    given.folders = List.of(new Folder());
    Folder root = await(folders.insertTree(given));
    Folder moved = root.folders.get(0);
    Folder middle = new Folder();
    root.peer = new Folder();
    root.peer.parent = middle;
    middle.folders = List.of(root.peer, moved);
    Folder top = new Folder();
    top.folders = List.of(middle);
    root.folders = List.of(top);

    Folder stored = await(folders.updateTree(root));

    assertThat(await(folders.query().count())).isEqualTo(5);
    assertThat(await(folders.find(moved.id)).parentId)
        .isEqualTo(stored.folders.get(0).folders.get(0).id);
  }

  @Test
  void aMergeNeverMakesAgainARowThatAnEarlierChunkHadToDelete() {
    await(
        boxes.insertTrees(
            Flux.just(
                new Box(1L, new Piece(1L, "taken", null, null), new Piece(2L, "moved", null, null)),
                new Box(2L))));
    Box first = new Box(1L, new Piece(3L, "taken", null, null));

    assertThat(
            failure(
                InvalidInputException.class,
                boxes.mergeTrees(
                    Flux.just(first, first, new Box(2L, new Piece(null, "moved", null, null))))))
        .contains("dropped by an earlier chunk");
    assertThat(column("select id from piece order by id")).containsExactly("1", "2");
  }

  @Test
  void aChildOfAStoredTreeDoesNotLeadBackToTheKeylessParent() {
    Store<Folder, Long> folders = create(Folder.class, Long.class);
    Folder given = new Folder();
    given.folders = List.of(new Folder());
    given.folders.get(0).parent = given;

    Folder stored = await(folders.insertTree(given));
    await(folders.updateTree(stored).then(folders.updateTree(stored.folders.get(0))));

    assertThat(await(folders.query().count())).isEqualTo(2);
  }

  @Table("box")
  record CopyingBox(Long id, @HasMany("boxId") List<Piece> pieces) {
    CopyingBox {
      pieces = pieces == null ? List.of() : List.copyOf(pieces);
    }
  }

  @Test
  void attachingFillsAListThatStoodForOneNotLoaded() {
    await(boxes.insertTree(new Box(1L, new Piece(null, "only", null, null))));
    UnitOfWork work = db.unitOfWork();
    await(work.find(CopyingBox.class, 1L));

    assertThat(
            await(
                    work.attach(db.store(CopyingBox.class, Long.class).with("pieces").find(1L))
                        .single())
                .pieces)
        .hasSize(1);
  }

  @Test
  void aNewChildTakesTheNameTheContentAndAChildOfTheOneThatItReplaces() {
    Box box =
        await(
            boxes.insertTree(
                new Box(
                    null,
                    new Piece(
                        null,
                        "lid",
                        null,
                        Binary.of(new byte[] {1, 2, 3}),
                        new Screw(null, null),
                        new Screw(null, null)))));
    Piece old = box.pieces.get(0);

    Piece fresh =
        await(
                boxes.updateTree(
                    new Box(box.id, new Piece(null, "lid", null, old.scan, old.screws.get(1)))))
            .pieces
            .get(0);

    assertThat(fresh.id).isNotEqualTo(old.id);
    assertThat(await(fresh.scan.read())).containsExactly(ByteBuffer.wrap(new byte[] {1, 2, 3}));
    assertThat(await(db.store(Screw.class).query().all())).containsExactly(new Screw(2L, fresh.id));
  }

  @Test
  void aChildMovesAcrossChunksUnlessItHadToMakeWay() {
    execute("alter table piece add mark varchar(9)");
    Piece moving = new Piece(1L, "moving", null, null);
    await(boxes.insertTrees(Flux.just(new Box(1L, moving), new Box(2L), new Box(3L))));
    execute("update piece set mark = 'kept'");
    Function<Box, Flux<Box>> thenAnotherChunk = first -> Flux.just(first, new Box(2L), new Box(2L));

    await(
        boxes.updateTrees(
            thenAnotherChunk.apply(new Box(1L)).concatWithValues(new Box(3L, moving))));
    assertThat(column("select concat(box_id, mark) from piece")).containsExactly("3kept");

    Flux<Box> replacing = thenAnotherChunk.apply(new Box(3L, new Piece(2L, "moving", null, null)));
    assertThat(
            failure(
                InvalidInputException.class,
                boxes.updateTrees(
                    replacing.concatWithValues(new Box(1L, new Piece(1L, "renamed", null, null))))))
        .contains("earlier chunk");
    await(boxes.updateTrees(replacing));
    assertThat(column("select concat(id, mark) from piece")).containsExactly("2");
  }

  @Test
  void concurrentUpdatesOfOneTreeLeaveTheChildrenOfOne() {
    await(boxes.insertTree(new Box(1L)));
    Store<Box, Long> shared = builder().of(pool(4)).store(Box.class, Long.class);

    await(
        Flux.range(0, 40)
            .flatMap(i -> shared.updateTree(new Box(1L, new Piece(null, "p" + i, null, null)))));

    assertThat(column("select name from piece")).hasSize(1);
  }

  record Rack(@Id String code, @HasMany List<Bin> bins) {}

  record Bin(@Id String name, String rackCode, @Version Long version) {}

  @Test
  void theDatabaseSaysWhichChildIsWhich() {
    execute(
        "create table rack (code char(5) primary key)",
        "create table bin (name char(8) primary key, rack_code char(5) references rack, version bigint not null)");
    Store<Rack, String> racks = db.store(Rack.class, String.class);
    Rack rack = new Rack("r", List.of(new Bin("b1", null, 0L)));

    await(racks.insertTree(rack).then(racks.updateTree(rack)));

    assertThat(column("select version from bin")).containsExactly("0");
  }

  record Country(
      Long id, @Unique String iso, @HasMany(value = "iso", references = "iso") List<Town> towns) {}

  record Town(Long id, String iso) {}

  @Test
  void anOldCopyDeletesTheChildrenOfItsOwnRow() {
    await(db.schema().create(Country.class, Town.class));
    Store<Country, Long> countries = db.store(Country.class, Long.class);
    Country old = await(countries.insertTree(new Country(1L, "A", List.of())));
    await(
        countries
            .update(new Country(1L, "B", null))
            .then(countries.insertTree(new Country(2L, "A", List.of(new Town(1L, null))))));

    await(countries.deleteTree(old));

    assertThat(column("select iso from town")).containsExactly("A");
  }

  record Tray(Long id, @HasMany List<Cup> cups) {
    Tray {
      cups = cups == null ? List.of() : cups;
    }
  }

  record Cup(Long id, Long trayId) {}

  @Test
  void aClassThatHidesWhetherAListWasLoadedCannotDropChildren() {
    await(db.schema().create(Tray.class, Cup.class));
    Store<Tray, Long> trays = db.store(Tray.class, Long.class);
    await(trays.insertTree(new Tray(1L, List.of(new Cup(null, null)))));

    assertThat(failure(InvalidInputException.class, trays.find(1L).flatMap(trays::updateTree)))
        .contains("Tray.cups", "Let it hold null");
    assertThat(await(trays.with(Tray::cups).find(1L).flatMap(trays::updateTree)).cups).hasSize(1);
  }

  @Test
  void aUnitDeletesWhatAnObjectOwnsAndHandsOnItsUniqueValue() {
    await(
        boxes.insertTrees(
            Flux.just(
                new Box(1L, new Piece(1L, "a", null, null, new Screw(1L, null))),
                new Box(2L, new Piece(2L, "b", null, null)))));
    UnitOfWork work = db.unitOfWork();
    Piece other = await(work.find(Screw.class, 1L).then(work.find(Piece.class, 2L)));

    work.delete(work.add(new Box(9L, new Piece(9L, "never", null, null))));
    work.delete(await(work.find(Box.class, 1L)));
    work.replace(other, new Piece(2L, 2L, "a", null, null, null, null));
    await(work.saveAll());

    assertThat(column("select concat(id, name) from piece")).containsExactly("2a");
    assertThat(await(work.find(Screw.class, 1L))).isNull();
    assertThat(work.held(Piece.class)).hasSize(1);
  }

  static final class Note {
    Long id;
    List<String> words;
  }

  @Test
  void aListColumnCanBeEditedAgainAfterASave() {
    Store<Note, Long> notes = create(Note.class, Long.class);
    UnitOfWork work = db.unitOfWork();
    List<String> words = new ArrayList<>(List.of("a"));
    Note note = new Note();
    note.words = words;
    work.add(note);

    await(work.saveAll());
    words.add("b");
    await(work.saveAll());

    assertThat(await(notes.find(note.id)).words).containsExactly("a", "b");
  }

  private List<String> column(String sql) {
    return await(
        db.sql(sql).asMaps().all().map(row -> String.valueOf(row.values().iterator().next())));
  }
}
