package dev.sluice.benchmarks.trees;

import dev.sluice.Database;
import dev.sluice.Store;
import dev.sluice.benchmarks.harness.Counted;
import dev.sluice.mapping.HasMany;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/**
 * Inserts trees, and updates them so that of each parent's children one is kept, one changed, one
 * dropped and one added. A child's name is its parent's and a suffix, by which the rows are
 * checked.
 */
final class Writes {
  static final String KEPT = "a";
  static final String EDITED = "b";
  static final String DROPPED = "c";
  static final String CHANGED = "d";
  static final String ADDED = "e";
  static final List<String> AT_FIRST = List.of(KEPT, EDITED, DROPPED);

  record Basket(@Nullable Long id, String name, @HasMany List<Item> items) {}

  record Item(@Nullable Long id, @Nullable Long basketId, String name) {}

  private final Database db;
  private final Store<Basket, Long> baskets;
  private final int count;

  /** Makes the tables, which every contender uses. */
  Writes(Database db, int count) {
    this.db = db;
    this.baskets = db.store(Basket.class, Long.class);
    this.count = count;
    db.schema()
        .create(Basket.class, Item.class)
        // Far from the keys that the tables generate.
        .then(
            db.sql("create sequence pooled start 1000000000000 increment " + HibernateWriter.BATCH)
                .execute())
        .block();
  }

  List<Counted> inserts(HibernateWriter hibernate) {
    return List.of(
        insert("Sluice, `insertTrees`", insertTrees()),
        insert("Hibernate Reactive, `persist` by cascade", hibernate.persist(count)),
        insert(
            "Hibernate Reactive, stateless `insert` by table", hibernate.insertStateless(count)));
  }

  /** Each contender reads its trees before the clock starts. */
  List<Counted> updates(HibernateWriter hibernate) {
    AtomicReference<List<Basket>> read = new AtomicReference<>(List.of());
    return List.of(
        update(
            "Sluice, `updateTrees`",
            baskets.query().with(Basket::items).all().collectList().doOnNext(read::set),
            baskets.updateTrees(
                Flux.defer(() -> Flux.fromIterable(read.getAndSet(List.of())))
                    .map(Writes::edited))),
        update(
            "Hibernate Reactive, flush of a session that holds the trees",
            hibernate.load(),
            hibernate.update()));
  }

  private Counted insert(String name, Mono<Long> work) {
    return new Counted(name, count, empty(), work, count).leaving(wholeTrees(AT_FIRST));
  }

  private Counted update(String name, Mono<?> read, Mono<Long> work) {
    Mono<?> preparation =
        empty().then(insertTrees()).then(db.sql("analyze basket, item").execute()).then(read);
    return new Counted(name, count, preparation, work, count)
        .leaving(wholeTrees(List.of(KEPT, CHANGED, ADDED)));
  }

  private Mono<Long> empty() {
    return db.sql("truncate basket, item").execute();
  }

  private Mono<Long> insertTrees() {
    return baskets.insertTrees(
        Flux.range(0, count)
            .map(i -> "n" + i)
            .map(
                name ->
                    new Basket(
                        null,
                        name,
                        AT_FIRST.stream()
                            .map(suffix -> new Item(null, null, name + suffix))
                            .toList())));
  }

  /** Counts the parents that have exactly those children, less any child that has no parent. */
  private Mono<Long> wholeTrees(List<String> suffixes) {
    return db.sql(
            """
            select count(distinct name) - (select count(*) from item where basket_id is null) from (
              select b.name from basket b join item i on i.basket_id = b.id group by b.id
              having string_agg(i.name, '' order by i.name) = replace(:names, '*', b.name)) whole
            """)
        .bind("names", "*" + String.join("*", suffixes))
        .as(Long.class)
        .one();
  }

  private static Basket edited(Basket basket) {
    List<Item> items = new ArrayList<>();
    for (Item item : basket.items) {
      if (item.name.endsWith(KEPT)) {
        items.add(item);
      } else if (item.name.endsWith(EDITED)) {
        items.add(new Item(item.id, item.basketId, basket.name + CHANGED));
      }
    }
    items.add(new Item(null, null, basket.name + ADDED));
    return new Basket(basket.id, basket.name, items);
  }
}
