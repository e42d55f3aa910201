package dev.sluice.graph.internal.unit;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.mapping.BelongsTo;
import dev.sluice.mapping.HasMany;
import dev.sluice.mapping.Id;
import dev.sluice.mapping.ManyToMany;
import dev.sluice.mapping.Mappings;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.NullUnmarked;
import org.junit.jupiter.api.Test;

@NullUnmarked
class LinkerTest {
  record Bill(Long id, @HasMany List<Line> lines, @ManyToMany List<Tag> tags) {}

  record Line(@Id long billId, @Id int place) {}

  record Tag(Long id, @ManyToMany List<Bill> bills) {}

  static final class Shelf {
    Long id;
    @HasMany List<Book> books = new ArrayList<>();
  }

  static final class Book {
    Long id;
    Long shelfId;
    @BelongsTo Shelf shelf;
  }

  private final IdentityMap map = new IdentityMap(Mappings.standard());
  private final Linker linker = new Linker(map);

  @Test
  void childrenThatWaitForTheirOwnersKeysAreNotTakenForEachOther() {
    Line shared = new Line(0, 1);
    List<HeldObject> bills =
        Stream.of(shared, shared, new Line(0, 1))
            .map(line -> add(new Bill(null, List.of(line), null)))
            .toList();

    assertThat(map.all())
        .filteredOn(held -> held.object instanceof Line)
        .flatMap(line -> linker.parents(line).values())
        .containsExactlyElementsOf(bills);
  }

  @Test
  void theLastWordOnALinkCountsIfItsListIsNotLoaded() {
    HeldObject bill = stored(new Bill(1L, null, null));
    HeldObject tag = stored(new Tag(1L, null));

    change(bill, "tags", tag, true);
    change(tag, "bills", bill, false);

    assertThat(linker.pending.values()).singleElement().matches(link -> !link.added());
  }

  @Test
  void aLinkThatIsKnownToBeNewAndIsUndoneLeavesNothingToWrite() {
    HeldObject bill = stored(new Bill(1L, null, List.of()));
    HeldObject tag = stored(new Tag(1L, null));

    change(bill, "tags", tag, true);
    assertThat(((Bill) map.current(bill)).tags()).hasSize(1);
    change(tag, "bills", bill, false);

    assertThat(linker.pending).isEmpty();
    assertThat(((Bill) map.current(bill)).tags()).isEmpty();
  }

  @Test
  void aMutableObjectKeepsItsOwnListAsAChildMoves() {
    Shelf from = new Shelf();
    Shelf to = new Shelf();
    Book book = new Book();
    List<Book> first = from.books;
    List<Book> second = to.books;
    first.add(book);
    add(from);

    change(add(to), "books", map.require(book), true);

    assertThat(from.books).isSameAs(first).isEmpty();
    assertThat(to.books).isSameAs(second).containsExactly(book);
    assertThat(book.shelf).isSameAs(to);
  }

  @Test
  void aRecordIsNotCopiedForEachChild() {
    HeldObject bill = stored(new Bill(1L, List.of(), null));
    Object before = bill.object;

    IntStream.range(0, 100).forEach(place -> change(bill, "lines", add(new Line(0, place)), true));

    assertThat(bill.object).isSameAs(before);
    assertThat(((Bill) map.current(bill)).lines()).hasSize(100).allMatch(line -> line.billId == 1);
  }

  @Test
  void aChildGoesWithItsOwnerUntilItIsLinkedElsewhere() {
    Shelf shelf = new Shelf();
    Book book = new Book();
    shelf.books.add(book);
    add(shelf).deleted = true;
    assertThat(linker.isGone(map.require(book))).isTrue();

    change(map.require(book), "shelf", add(new Shelf()), true);

    assertThat(linker.isGone(map.require(book))).isFalse();
  }

  private HeldObject add(Object object) {
    return linker.add(object, this::stored);
  }

  private HeldObject stored(Object object) {
    HeldObject held = map.add(object);
    held.stored = HeldObject.snapshot(held.model, object);
    return held;
  }

  private void change(HeldObject owner, String relation, HeldObject target, boolean linked) {
    linker.change(owner.model.relation(relation), owner, target, linked);
  }
}
