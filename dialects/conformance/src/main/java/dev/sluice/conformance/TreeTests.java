package dev.sluice.conformance;

import static dev.sluice.query.Field.field;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.Store;
import dev.sluice.conformance.Shop.Basket;
import dev.sluice.conformance.Shop.Card;
import dev.sluice.conformance.Shop.Client;
import dev.sluice.conformance.Shop.Line;
import dev.sluice.conformance.Shop.Product;
import dev.sluice.conformance.Shop.Staff;
import dev.sluice.conformance.Shop.Tag;
import dev.sluice.error.InvalidInputException;
import dev.sluice.error.StaleException;
import dev.sluice.mapping.HasMany;
import dev.sluice.mapping.ManyToMany;
import java.util.List;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import reactor.core.publisher.Flux;

abstract class TreeTests extends Fixture {
  private Store<Client, Long> clients;

  TreeTests(Backend backend) {
    super(backend);
  }

  @BeforeEach
  void onAPoolOfOne() {
    db = builder().of(pool(1));
    await(db.schema().create(Shop.TABLES));
    clients = db.store(Client.class, Long.class);
  }

  @Test
  void generatedKeysFlowDown() {
    Client stored = await(clients.insertTree(Shop.client("ann", Shop.basket("a"))));
    assertThat(stored)
        .isEqualTo(
            new Client(
                1L,
                "ann",
                null,
                List.of(new Basket(1L, 1L, null, List.of(new Line(1L, 1L, "a", null, null, 0L))))));
  }

  @Test
  void anUpdateInsertsChangesMovesAndDeletesChildren() {
    Client stored =
        await(
            clients.insertTree(
                Shop.client(
                    "ann",
                    Shop.basket("keep", "edit", "drop", "move"),
                    Shop.basket(),
                    Shop.basket("gone"))));
    List<Line> lines = stored.baskets().get(0).lines();
    Client updated =
        await(
            clients.updateTree(
                new Client(
                    stored.id(),
                    "anne",
                    new Card(null, null, "9"),
                    List.of(
                        stored
                            .baskets()
                            .get(0)
                            .with(
                                List.of(
                                    lines.get(0),
                                    lines.get(1).noted("edited"),
                                    Shop.line("new", null))),
                        stored.baskets().get(1).with(List.of(lines.get(3)))))));
    assertThat(await(clients.with("baskets.lines").with(Client::card).find(stored.id())))
        .isEqualTo(updated);
    assertThat(
            await(
                db.store(Line.class)
                    .query()
                    .all()
                    .map(line -> line.note() + " " + line.basketId() + " v" + line.version())))
        .containsExactlyInAnyOrder("keep 1 v0", "edited 1 v1", "new 1 v0", "move 2 v1");
    failure(StaleException.class, clients.updateTree(stored));
  }

  @Test
  void aNullRelationIsLeftAloneAndAnEmptyOneIsEmptied() {
    Client stored = await(clients.insertTree(Shop.client("ann", Shop.basket("a"))));
    await(clients.updateTree(stored.with(null)));
    assertThat(count(Line.class)).isOne();
    await(clients.updateTree(stored.with(List.of())));
    assertThat(count(Basket.class) + count(Line.class)).isZero();
  }

  @Test
  void ofThingsThatItDoesNotOwnATreeChangesOnlyTheLinks() {
    Store<Product, Long> products = db.store(Product.class, Long.class);
    Product tea =
        await(
            products.insertTree(
                new Product(null, "tea", List.of(Shop.tag("hot"), Shop.tag("leaf")))));
    await(
        products.updateTree(
            new Product(
                tea.id(), "tea", List.of(new Tag(2L, "ignored", null), Shop.tag("green")))));
    assertThat(await(products.with(Product::tags).find(tea.id())).tags())
        .map(Tag::word)
        .containsExactly("leaf", "green");
    assertThat(await(products.deleteTree(tea))).isTrue();
    assertThat(count(Tag.class)).isEqualTo(3);
    assertThat(await(db.sql("select count(*) from product_tag").as(Long.class).one())).isZero();

    Store<Staff, Long> staff = create(Staff.class, Long.class);
    await(
        staff.insertAll(
            Flux.just(
                new Staff(10L, "boss", null, null, null),
                new Staff(11L, "old", 10L, null, null),
                new Staff(12L, "new", null, null, null))));
    Staff boss =
        await(
            staff.updateTree(
                new Staff(
                    10L,
                    "boss",
                    null,
                    null,
                    List.of(new Staff(12L, "ignored", null, null, null)))));
    assertThat(boss.reports()).containsExactly(new Staff(12L, "new", 10L, null, null));
    await(staff.deleteTree(boss));
    assertThat(await(staff.query().all())).hasSize(2).allMatch(each -> each.bossId() == null);
  }

  @Test
  void betweenAForeignKeyAndTheObjectBesideItTheChangedOneWins() {
    Store<Line, Long> lines = db.store(Line.class, Long.class);
    List<Product> known =
        await(
            db.store(Product.class, Long.class)
                .insertAllReturning(
                    Flux.just("a", "b", "c").map(code -> new Product(null, code, null))));
    Line line = await(lines.insertTree(Shop.line("x", known.get(0))));
    line =
        await(lines.updateTree(new Line(line.id(), null, "x", "a", known.get(1), line.version())));
    assertThat(line.productCode()).isEqualTo("b");
    line =
        await(lines.updateTree(new Line(line.id(), null, "x", "c", known.get(1), line.version())));
    assertThat(line).isEqualTo(new Line(1L, null, "x", "c", null, 2L));
    assertThat(
            failure(
                InvalidInputException.class,
                lines.updateTree(new Line(1L, null, "x", "a", known.get(1), 2L))))
        .contains("different rows");
  }

  @Test
  void aDeleteTakesWhatIsOwnedWhetherLoadedOrNot() {
    Client ann =
        await(
            clients.insertTree(
                new Client(
                    null, "ann", new Card(null, null, "1"), List.of(Shop.basket("a", "b")))));
    await(clients.insertTree(Shop.client("bob", Shop.basket("c"))));
    assertThat(await(clients.deleteTree(new Client(ann.id(), null, null, null)).repeat(1)))
        .containsExactly(true, false);
    assertThat(Stream.of(Client.class, Card.class, Basket.class, Line.class).map(this::count))
        .containsExactly(1L, 0L, 1L, 1L);
  }

  @Test
  void aDepthLimitsHowFarAWriteGoes() {
    await(
        clients
            .toDepth(1)
            .insertTree(Shop.client("ann", Shop.basket("a")))
            .then(clients.toDepth(0).insertTree(Shop.client("bob", Shop.basket("b")))));
    assertThat(Stream.of(Client.class, Basket.class, Line.class).map(this::count))
        .containsExactly(2L, 1L, 0L);
  }

  @Test
  void aFailureDeepInATreeLeavesNothing() {
    failure(
        InvalidInputException.class,
        clients.insertTrees(
            Flux.range(0, 1500)
                .map(i -> Shop.client("n", Shop.basket("a", i == 1400 ? "far too long" : "b")))));
    assertThat(Stream.of(Client.class, Basket.class, Line.class).map(this::count)).containsOnly(0L);
  }

  @Test
  void batchesTakeAStatementForEachTableAndChunk() {
    statements.clear();
    assertThat(
            await(
                clients.insertTrees(
                    Flux.range(0, 2000).map(i -> Shop.client("n", Shop.basket("a", "b"))))))
        .isEqualTo(2000);
    assertThat(statements).hasSize(6);
    Flux<Client> trimmed =
        clients
            .query()
            .with("baskets.lines")
            .all()
            .map(
                client ->
                    client.with(
                        List.of(
                            client
                                .baskets()
                                .get(0)
                                .with(
                                    List.of(client.baskets().get(0).lines().get(0).noted("z"))))));
    assertThat(await(clients.updateTrees(trimmed))).isEqualTo(2000);
    assertThat(await(db.store(Line.class).query().column(field(Line::note)).all()))
        .hasSize(2000)
        .containsOnly("z");
    assertThat(await(clients.deleteTrees(clients.query().all()))).isEqualTo(2000);
    assertThat(statements).hasSizeLessThan(50);
    assertThat(count(Line.class)).isZero();
  }

  record Folder(Long id, Long folderId, @HasMany List<Folder> folders) {}

  @Test
  void aChildThatMovesToAnotherLevelOrChunkKeepsWhatItOwns() {
    create(Folder.class, Long.class);
    Store<Folder, Long> folders =
        builder().chunkRows(1).of(pool(1)).store(Folder.class, Long.class);
    BiFunction<Long, List<Folder>, Folder> folder = (id, within) -> new Folder(id, null, within);
    Folder moving = folder.apply(3L, null);
    await(
        folders
            .insertTree(
                folder.apply(
                    1L,
                    List.of(
                        folder.apply(2L, null), folder.apply(3L, List.of(folder.apply(4L, null))))))
            .then(folders.insert(folder.apply(5L, null))));
    await(folders.updateTree(folder.apply(1L, List.of(folder.apply(2L, List.of(moving))))));
    await(
        folders.updateTrees(
            Flux.just(folder.apply(1L, List.of()), folder.apply(5L, List.of(moving)))));
    assertThat(await(folders.query().orderBy(field(Folder::id).asc()).all()))
        .map(each -> each.id() + " in " + each.folderId())
        .containsExactly("1 in null", "3 in 5", "4 in 3", "5 in null");
  }

  @Test
  void aChildThatSomeoneElseDeletedIsNotBroughtBack() {
    Client stored = await(clients.insertTree(Shop.client("ann", Shop.basket("a"))));
    execute("delete from line");
    failure(StaleException.class, clients.updateTree(stored));
  }

  @Test
  void aNewObjectOnTheWayBackIsRefusedAndNotSkipped() {
    Basket basket = new Basket(null, null, Shop.client("ann", Shop.basket()), null);
    assertThat(failure(InvalidInputException.class, db.store(Basket.class).insertTree(basket)))
        .contains("Client.baskets");
  }

  static final class Label {
    Long id;

    @Override
    public boolean equals(Object other) {
      return other instanceof Label label && Objects.equals(id, label.id);
    }

    @Override
    public int hashCode() {
      return Objects.hashCode(id);
    }
  }

  record Post(Long id, @ManyToMany List<Label> labels) {}

  @Test
  void newObjectsThatAreEqualOnlyForLackOfAKeyAreEachInserted() {
    await(
        db.schema()
            .create(Post.class, Label.class)
            .then(
                db.store(Post.class)
                    .insertTree(new Post(null, List.of(new Label(), new Label())))));
    assertThat(count(Label.class)).isEqualTo(2);
  }

  @Test
  void rowsThatReferToEachOtherAreDeletedInTheOrderGiven() {
    Store<Staff, Long> staff = create(Staff.class, Long.class);
    await(
        staff.insertAll(
            Flux.just(1L, 2L, 3L)
                .map(id -> new Staff(id, "s", id == 1 ? null : id - 1, null, null))));
    assertThat(await(staff.deleteByKeys(Flux.just(3L, 2L, 1L)))).isEqualTo(3);
  }

  private long count(Class<?> type) {
    return await(db.store(type).query().count());
  }
}
