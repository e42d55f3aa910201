package dev.sluice.conformance;

import static dev.sluice.query.Field.field;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sluice.Store;
import dev.sluice.conformance.Shop.Basket;
import dev.sluice.conformance.Shop.Card;
import dev.sluice.conformance.Shop.Client;
import dev.sluice.conformance.Shop.Line;
import dev.sluice.conformance.Shop.Product;
import dev.sluice.conformance.Shop.Staff;
import dev.sluice.conformance.Shop.Tag;
import dev.sluice.error.InvalidInputException;
import dev.sluice.error.MappingException;
import dev.sluice.error.SluiceException;
import dev.sluice.mapping.BelongsTo;
import dev.sluice.mapping.HasMany;
import dev.sluice.mapping.ManyToMany;
import dev.sluice.mapping.Mapping;
import dev.sluice.query.Condition;
import dev.sluice.query.Include;
import dev.sluice.read.Part;
import dev.sluice.read.Query;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

abstract class RelationTests extends Fixture {
  private Store<Client, Long> clients;
  private Client ann;

  RelationTests(Backend backend) {
    super(backend);
  }

  @BeforeEach
  void onAPoolOfOne() {
    db = builder().of(pool(1));
    await(db.schema().create(Shop.TABLES));
    clients = db.store(Client.class, Long.class);
    Product tea = new Product(null, "tea", List.of(Shop.tag("hot"), Shop.tag("leaf")));
    Basket full =
        Shop.basket().with(List.of(Shop.line("b", tea), Shop.line("a", null), Shop.line("c", tea)));
    ann =
        await(
            clients.insertTree(
                new Client(
                    null, "ann", new Card(null, null, "1234"), List.of(full, Shop.basket()))));
    await(clients.insertTree(Shop.client("bob")));
    statements.clear();
  }

  @Test
  void aRelationIsNullUntilAskedForAndEmptyWithNoChildren() {
    assertThat(await(clients.find(ann.id()))).isEqualTo(new Client(ann.id(), "ann", null, null));
    assertThat(await(clients.with(Client::baskets).with(Client::card).find(2L)))
        .isEqualTo(new Client(2L, "bob", null, List.of()));
  }

  @Test
  void nestedRelationsCostOneStatementEach() {
    Query<Client, Long> whole =
        clients
            .query()
            .with("baskets.lines.product.tags")
            .with(Client::card)
            .orderBy(field(Client::id).asc());
    assertThat(await(whole.all())).containsExactly(ann, new Client(2L, "bob", null, List.of()));
    assertThat(statements).hasSize(6);
    assertThat(await(db.inTransaction(whole.first()))).isEqualTo(ann);
    assertThat(await(whole.page(1)).items()).containsExactly(ann);
    assertThat(await(whole.limit(1).count())).isOne();
    assertThat(await(whole.all().concatMap(client -> clients.find(client.id())))).hasSize(2);
  }

  @Test
  void everythingLoadsToADepthWithoutGoingStraightBack() {
    assertThat(await(clients.with(Include.all(4)).find(ann.id()))).isEqualTo(ann);
    assertThat(await(clients.with(Include.all(Integer.MAX_VALUE)).find(ann.id()))).isEqualTo(ann);
    assertThat(await(clients.with(Include.all(1)).find(ann.id())).baskets())
        .allMatch(basket -> basket.lines() == null);
  }

  @Test
  void childrenComeInKeyOrderUnlessToldOtherwise() {
    Store<Basket, Long> baskets = db.store(Basket.class, Long.class);
    assertThat(await(baskets.with(Basket::lines).find(1L)).lines())
        .map(Line::note)
        .containsExactly("b", "a", "c");
    assertThat(
            await(
                    baskets
                        .with(Include.include(Basket::lines).orderBy(field(Line::note).desc()))
                        .find(1L))
                .lines())
        .map(Line::note)
        .containsExactly("c", "b", "a");
    assertThat(await(db.store(Tag.class, Long.class).with(Tag::products).find(2L)).products())
        .map(Product::code)
        .containsExactly("tea");
  }

  @Test
  void aConditionReachesAcrossRelations() {
    Condition<Line> hot =
        Condition.whose(Line::product, Condition.anyOf(Product::tags, field(Tag::word).eq("hot")));
    Condition<Client> buysHot =
        Condition.anyOf(Client::baskets, Condition.anyOf(Basket::lines, hot));
    assertThat(await(clients.where(buysHot).keys())).containsExactly(ann.id());
    assertThat(await(clients.where(buysHot.not()).keys())).containsExactly(2L);
  }

  @Test
  void manyParentsLoadAPageAtATimeFromOneSnapshot() {
    await(clients.insertTrees(Flux.range(0, 2500).map(i -> Shop.client("n" + i, Shop.basket()))));
    Mono<Long> wipe =
        builder()
            .of(pool(1))
            .store(Basket.class, Long.class)
            .where(field(Basket::id).gt(2L))
            .delete()
            .cache();
    statements.clear();
    assertThat(
            await(
                clients
                    .where(field(Client::id).gt(2L))
                    .with(Client::baskets)
                    .all()
                    .delayUntil(client -> wipe)))
        .hasSize(2500)
        .allMatch(client -> client.baskets().size() == 1);
    assertThat(statements).hasSize(1 + 3 + 1);
  }

  @Test
  void aSelfReferenceLoadsToAnyDepthAndARingEnds() {
    Store<Staff, Long> staff = create(Staff.class, Long.class);
    await(
        staff.insertAll(
            Flux.range(1, 300)
                .map(id -> new Staff((long) id, "s", id == 1 ? null : id - 1L, null, null))));
    Mono<Long> chain =
        staff
            .with(Include.include(Staff::reports).recursive())
            .find(1L)
            .map(
                top ->
                    Stream.iterate(
                            top,
                            Objects::nonNull,
                            each ->
                                each.reports() == null || each.reports().isEmpty()
                                    ? null
                                    : each.reports().get(0))
                        .count());
    assertThat(await(chain)).isEqualTo(300);
    await(staff.update(new Staff(1L, "s", 300L, null, null)));
    assertThat(await(chain)).isEqualTo(301);
  }

  record Person(
      Long id,
      @ManyToMany(value = "friendship", from = "one", to = "other") List<Person> friends) {}

  @Test
  void aRecursiveLoadOfACliqueStopsOnceAllHaveBeenMet() {
    Store<Person, Long> people = create(Person.class, Long.class);
    await(people.insertAll(Flux.range(0, 20).map(i -> new Person(null, null))));
    execute(
        "insert into friendship (one, other) select a.id, b.id from person a, person b where a.id <> b.id");
    assertThat(await(people.with(Include.include(Person::friends).recursive()).find(1L)).friends())
        .hasSize(19)
        .flatMap(Person::friends)
        .hasSize(19 * 19)
        .allMatch(far -> far.friends() == null);
  }

  record Fork(Long id, Long leftId, Long rightId, @BelongsTo Fork left, @BelongsTo Fork right) {}

  @Test
  void descendantsThatManyPathsLeadToAreLoadedOnce() {
    Store<Person, Long> people = create(Person.class, Long.class);
    await(people.insertAll(Flux.range(0, 35).map(i -> new Person(null, null))));
    execute(
        "insert into friendship (one, other) select a.id, b.id from person a, person b where b.id / 2 = a.id / 2 + 1");
    for (Include<Person> all :
        List.of(Include.include(Person::friends).recursive(), Include.<Person>all(99))) {
      assertThat(instances(await(people.with(all).find(1L)), Person::friends)).isEqualTo(35);
    }

    Store<Fork, Long> forks = create(Fork.class, Long.class);
    await(
        forks.insertAll(
            Flux.range(1, 14)
                .map(
                    id ->
                        id == 1
                            ? new Fork(1L, null, null, null, null)
                            : new Fork((long) id, id - 1L, id - 1L, null, null))));
    statements.clear();
    Fork top = await(forks.with(Include.all(99)).find(14L));
    assertThat(
            instances(
                top,
                fork -> Stream.of(fork.left(), fork.right()).filter(Objects::nonNull).toList()))
        .isBetween(14, 2 * 14);
    assertThat(statements).hasSizeLessThanOrEqualTo(2 * 14);
  }

  private static <T> int instances(T root, Function<T, List<T>> below) {
    Set<T> met = Collections.newSetFromMap(new IdentityHashMap<>());
    Deque<T> waiting = new ArrayDeque<>(List.of(root));
    while (!waiting.isEmpty()) {
      if (met.add(waiting.peek())) {
        waiting.addAll(below.apply(waiting.peek()));
      }
      waiting.remove();
    }
    return met.size();
  }

  static final class Crate {
    Long id;
    @HasMany List<Jar> jars = new ArrayList<>();
  }

  record Jar(Long id, Long crateId, @HasMany List<Pickle> pickles) {
    Jar {
      pickles = List.copyOf(pickles);
    }
  }

  record Pickle(Long id, Long jarId) {}

  @Test
  void anInitialiserDoesNotPassForAnEmptyRelationAndARecordMayRefuseNull() {
    await(db.schema().create(Crate.class, Jar.class, Pickle.class));
    Store<Crate, Long> crates = db.store(Crate.class, Long.class);
    Store<Jar, Long> jars = db.store(Jar.class, Long.class);
    await(crates.insert(new Crate()));
    Jar bare = await(jars.insert(new Jar(null, 1L, List.of())));
    execute("insert into pickle (id, jar_id) values (5, 1)");
    Jar full = new Jar(1L, 1L, List.of(new Pickle(5L, 1L)));

    assertThat(await(crates.find(1L)).jars).isNull();
    assertThat(await(db.sql("select * from crate").as(Crate.class).one()).jars).isNull();
    assertThat(await(crates.with("jars.pickles").find(1L)).jars).containsExactly(full);
    assertThat(await(jars.find(1L))).isEqualTo(bare);
    assertThat(await(db.sql("select * from jar").as(Jar.class).one())).isEqualTo(bare);
    assertThat(
            await(
                db.sql("select j.*, p.id p_id, p.jar_id p_jar_id from jar j, pickle p")
                    .fold(Part.of(Jar.class).with(Jar::pickles, Part.of(Pickle.class, "p_")))))
        .containsExactly(full);
  }

  @Test
  void lockingNeedsTheCallersOwnTransaction() {
    assertThat(
            failure(SluiceException.class, clients.query().forUpdate().with(Client::baskets).all()))
        .contains("inTransaction");
  }

  static final class Shelf {
    int room;
    String name;
    List<Book> books;
  }

  static final class Book {
    Long id;
    Integer inRoom;
    String onShelf;
    Shelf shelf;
  }

  record ShelfKey(int room, String name) {}

  @Test
  void mutableClassesWithCompositeKeysRelateByAMappingInCode() {
    db =
        builder()
            .mapping(
                Mapping.of(Shelf.class)
                    .key("room", "name")
                    .property("books", books -> books.hasMany().by("inRoom", "onShelf")))
            .mapping(
                Mapping.of(Book.class)
                    .property("shelf", shelf -> shelf.belongsTo().by("inRoom", "onShelf")))
            .of(pool(1));
    await(db.schema().create(Shelf.class, Book.class));
    Store<Shelf, ShelfKey> shelves = db.store(Shelf.class, ShelfKey.class);
    await(
        shelves.insertTrees(
            Flux.just(1, 2)
                .map(
                    room -> {
                      Shelf shelf = new Shelf();
                      shelf.room = room;
                      shelf.name = "top";
                      shelf.books = Stream.generate(Book::new).limit(room).toList();
                      shelf.books.forEach(book -> book.shelf = shelf);
                      return shelf;
                    })));
    assertThat(await(shelves.with("books.shelf").find(new ShelfKey(2, "top"))).books)
        .map(book -> book.id + "/" + book.shelf.room)
        .containsExactly("2/2", "3/2");
  }

  record Author(Long id, String name, Portrait portrait, List<Topic> topics) {}

  record Portrait(Long id, Long sitter) {}

  record Topic(Long id, String word) {}

  @Test
  void aMappingInCodeSaysHasOneAndManyToMany() {
    db =
        builder()
            .mapping(
                Mapping.of(Author.class)
                    .property(Author::portrait, portrait -> portrait.hasOne().by("sitter"))
                    .property(
                        Author::topics,
                        topics ->
                            topics
                                .manyToMany()
                                .through("writes_on", List.of("who"), List.of("what"))))
            .of(pool(1));
    await(db.schema().create(Author.class, Portrait.class, Topic.class));
    Store<Author, Long> authors = db.store(Author.class, Long.class);
    await(
        authors.insertTree(
            new Author(7L, "Ann", new Portrait(null, null), List.of(new Topic(null, "tea")))));
    assertThat(await(authors.with(Author::portrait).with(Author::topics).find(7L)))
        .isEqualTo(new Author(7L, "Ann", new Portrait(1L, 7L), List.of(new Topic(1L, "tea"))));
    assertThat(await(db.sql("select who + what from writes_on").as(Long.class).one())).isEqualTo(8);
  }

  record Lost(
      Long id,
      @HasMany List<Item> items,
      @HasMany Item one,
      @BelongsTo(references = "name") Item item) {}

  @Test
  void badRelationsAndUnknownNamesAreClearErrors() {
    assertThatThrownBy(() -> db.store(Lost.class, Long.class))
        .isInstanceOf(MappingException.class)
        .hasMessageContainingAll("no property lostId", "must be a List", "not unique");
    assertThat(failure(InvalidInputException.class, clients.with("baskets.items").find(99L)))
        .contains("'items'", "client, lines");
  }
}
