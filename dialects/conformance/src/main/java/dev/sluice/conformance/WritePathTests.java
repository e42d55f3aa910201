package dev.sluice.conformance;

import static dev.sluice.query.Condition.everyRow;
import static dev.sluice.query.Field.field;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.sluice.Store;
import dev.sluice.connection.TransactionOptions;
import dev.sluice.error.ConstraintException;
import dev.sluice.error.InvalidInputException;
import dev.sluice.error.LoadFailedException;
import dev.sluice.error.SluiceException;
import dev.sluice.error.StaleException;
import dev.sluice.graph.UnitOfWork;
import dev.sluice.mapping.Computed;
import dev.sluice.mapping.HasMany;
import dev.sluice.mapping.Inheritance;
import dev.sluice.mapping.Updated;
import dev.sluice.mapping.UpdatedBy;
import dev.sluice.mapping.Version;
import dev.sluice.query.Field;
import dev.sluice.write.Change;
import dev.sluice.write.LoadOptions;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import org.jspecify.annotations.NullUnmarked;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.reactivestreams.Publisher;
import reactor.core.publisher.Flux;

/** Rules that hold whichever call writes an object. */
@NullUnmarked
abstract class WritePathTests extends Fixture {
  /** It is mutable, so that a write could change it. */
  static final class Crate {
    Long id;
    String label;
    @Version Long version;
    @Computed Integer grade;
    @Updated Instant changed;
    @UpdatedBy String editor;
    @HasMany List<Jar> jars;

    List<Object> state() {
      List<Object> state = new ArrayList<>(Arrays.asList(id, label, version, grade, changed));
      state.add(editor);
      jars.forEach(jar -> state.addAll(Arrays.asList(jar, jar.id, jar.crateId)));
      return state;
    }
  }

  static final class Jar {
    Long id;
    Long crateId;
  }

  static final class Sealed {
    final Long id;

    Sealed(Long id) {
      this.id = id;
    }
  }

  static final class Reopened {
    final Long id;

    Reopened() {
      this.id = null;
    }
  }

  record Counter(long id) {}

  record Entry(String level, int weight) {}

  @Inheritance
  sealed interface Pet {}

  record Cat(Long id, String name) implements Pet {}

  record Dog(Long id, String name) implements Pet {}

  /** The key of the one stored row, beyond those that are generated. */
  private static final long KEY = 700;

  private static final Field<Crate, String> LABEL = Field.of(Crate.class, "label", String.class);

  private Store<Crate, Long> crates;

  WritePathTests(Backend backend) {
    super(backend);
  }

  @BeforeEach
  void tables() {
    db = builder().auditor(context -> "ada").of(pool(2));
    await(db.schema().create(Crate.class, Jar.class));
    crates = db.store(Crate.class, Long.class);
    reset();
  }

  @Test
  void nothingIsSentBeforeSubscription() {
    statements.clear();

    everyWrite();

    assertThat(await(crates.query().column(LABEL).all())).containsExactly("old");
    assertThat(statements).hasSize(1);
  }

  @Test
  void theGivenObjectIsNotChangedAndAComputedColumnIsNotWritten() {
    inserts(crates).forEach((name, insert) -> assertLeftAlone(name, insert, crate(null, null)));
    updates(crates, KEY).forEach((name, update) -> assertLeftAlone(name, update, crate(KEY, 5L)));
    failure(
        InvalidInputException.class, crates.where(everyRow()).update(Field.named("grade").set(1)));
  }

  @Test
  void everyUpdateRaisesTheVersionAndSetsTheTimeAndTheAuthor() {
    Map<String, Function<Crate, Publisher<?>>> updates = updates(crates, KEY);
    updates.put("by condition", crate -> crates.where(everyRow()).update(LABEL.set("new")));
    updates.put("returning", crate -> crates.where(everyRow()).updateReturning(LABEL.set("new")));
    updates.forEach(
        (name, update) -> {
          reset();

          await(Flux.from(update.apply(crate(KEY, 5L))));

          assertThat(await(crates.find(KEY)))
              .as(name)
              .returns(6L, stored -> stored.version)
              .returns("ada", stored -> stored.editor)
              .matches(stored -> stored.changed != null);
        });
  }

  @Test
  void plainSqlSetsNoAuthor() {
    await(db.sql("update crate set label = :label").executeAll(Flux.just(crate(KEY, 5L))));

    assertThat(await(crates.find(KEY)).editor).isNull();
  }

  @Test
  void anOutdatedCopyIsStale() {
    Map<String, Function<Crate, Publisher<?>>> writes = updates(crates, KEY);
    writes.put("delete", crates::delete);
    writes.put("deleteAll", crate -> crates.deleteAll(Flux.just(crate)));
    writes.put("deleteTree", crates::deleteTree);
    writes.put("deleteTrees", crate -> crates.deleteTrees(Flux.just(crate)));
    writes.forEach(
        (name, write) -> {
          assertThat(errorOf(write.apply(crate(KEY, 4L))))
              .as(name)
              .isInstanceOf(StaleException.class);
          assertThat(await(crates.find(KEY)).label).as(name).isEqualTo("old");
        });
  }

  @Test
  void aReadOnlyTransactionRefusesEveryWrite() {
    TransactionOptions readOnly = TransactionOptions.defaults().readOnly();
    everyWrite()
        .forEach(
            (name, write) -> {
              for (Flux<?> work :
                  List.of(
                      db.streamInTransaction(readOnly, write),
                      db.streamInTransaction(db.streamInTransaction(readOnly, write)))) {
                assertThat(errorOf(work))
                    .as(name)
                    .isInstanceOf(SluiceException.class)
                    .hasMessageContaining(
                        name.matches("load.*|schema") ? "transaction" : "read-only");
              }
            });
    assertThat(await(crates.query().column(LABEL).all())).containsExactly("old");
  }

  @Test
  void aReadOnlyUnitRefusesEveryChange() {
    await(db.schema().create(Shop.TABLES));
    await(db.store(Shop.Client.class).insertTree(Shop.client("ann", Shop.basket())));
    UnitOfWork unit = db.unitOfWork(UnitOfWork.Option.READ_ONLY);
    Shop.Client ann = await(unit.find(Shop.Client.class, 1L));
    Shop.Basket basket = await(unit.find(Shop.Basket.class, 1L));

    for (Runnable change :
        List.<Runnable>of(
            () -> unit.add(Shop.client("bob")),
            () -> unit.replace(ann, ann.with(null)),
            () -> unit.link(ann, Shop.Client::baskets, basket),
            () -> unit.unlink(ann, Shop.Client::baskets, basket),
            () -> await(unit.getOrCreate(Crate.class, 8L, () -> crate(8L, null))))) {
      assertThatThrownBy(change::run).hasMessageContaining("read-only");
    }
  }

  @Test
  void aSubtypesStoreChangesNoRowOfAnotherClass() {
    Store<Pet, Long> pets = create(Pet.class, Long.class);
    Store<Cat, Long> cats = db.store(Cat.class, Long.class);
    Dog dog = await(pets.insert(new Dog(1L, "Rex")).cast(Dog.class));
    Cat cat = new Cat(1L, "Rex");
    Map<String, Function<Cat, Publisher<?>>> writes = updates(cats, 1L);
    writes.putAll(inserts(cats));
    writes.put("delete", cats::delete);
    writes.put("deleteAll", one -> cats.deleteAll(Flux.just(one)));
    writes.put("deleteTree", cats::deleteTree);
    writes.put("deleteOne", one -> cats.where(everyRow()).deleteOne());
    writes.put("by condition", one -> cats.where(everyRow()).update(field(Cat::name).set("Tom")));

    writes.forEach(
        (name, write) -> {
          await(Flux.from(write.apply(cat)).onErrorComplete(SluiceException.class));

          assertThat(await(pets.query().all())).as(name).containsExactly(dog);
        });
    assertThat(await(cats.query().pageAt(0, 5)).total()).isZero();
    assertThat(await(cats.query().page(5)).items()).isEmpty();
    assertThat(await(db.unitOfWork().find(Cat.class, 1L))).isNull();
  }

  @Test
  void aPrimitiveKeyIsNeverGenerated() {
    Store<Counter, Long> counters = create(Counter.class, Long.class);

    inserts(counters)
        .forEach(
            (name, insert) -> {
              await(Flux.from(insert.apply(new Counter(0))));

              assertThat(await(counters.where(everyRow()).deleteReturning()))
                  .as(name)
                  .containsExactly(new Counter(0));
            });
  }

  @Test
  void aUnitLeavesAnObjectWithFinalFieldsAloneUnlessItCanBeMadeEmpty() {
    UnitOfWork unit = db.unitOfWork();
    Sealed sealed = unit.add(new Sealed(null));
    Reopened reopened = unit.add(new Reopened());

    await(db.schema().create(Sealed.class, Reopened.class).then(unit.saveAll()));

    assertThat(Arrays.asList(sealed.id, reopened.id)).containsExactly(null, 1L);
  }

  @Test
  void aKeylessTableIsChangedByCondition() {
    Store<Entry, Void> log = create(Entry.class, Void.class);
    await(log.insertAll(Flux.just(new Entry("warn", 1), new Entry("info", 1))));

    await(log.where(field(Entry::level).eq("warn")).update(field(Entry::weight).add(1)));
    await(log.where(field(Entry::weight).eq(1)).delete());

    assertThat(await(log.query().all())).containsExactly(new Entry("warn", 2));
  }

  @Test
  void cancellingReturnedUpsertsStoresNothing() {
    await(crates.upsertAllReturning(Flux.just(crate(KEY, 5L), crate(8L, null))).next());

    assertThat(await(db.streamInTransaction(crates.query().forUpdate().column(LABEL).all())))
        .containsExactly("old");
  }

  @Test
  void aCheckConstraintNamesNoProperty() {
    execute("alter table crate add check (label <> 'new')");

    assertThat(errorOf(crates.insert(crate(null, null))))
        .isInstanceOfSatisfying(
            ConstraintException.class, broken -> assertThat(broken.properties()).isEmpty());
  }

  private void assertLeftAlone(String name, Function<Crate, Publisher<?>> write, Crate given) {
    reset();
    List<Object> before = given.state();

    await(Flux.from(write.apply(given)));

    assertThat(given.state()).as(name).isEqualTo(before);
    assertThat(await(crates.where(LABEL.eq("new")).one()).grade).as(name).isNull();
  }

  /** Each of them would change the stored rows. */
  private Map<String, Publisher<?>> everyWrite() {
    Map<String, Publisher<?>> writes = new TreeMap<>();
    inserts(crates).forEach((name, write) -> writes.put(name, write.apply(crate(8L, null))));
    updates(crates, KEY).forEach((name, write) -> writes.put(name, write.apply(crate(KEY, 5L))));
    UnitOfWork unit = db.unitOfWork();
    unit.add(crate(8L, null));
    writes.put("saveAll", unit.saveAll());
    writes.put("delete", crates.delete(crate(KEY, 5L)));
    writes.put("deleteByKeys", crates.deleteByKeys(Flux.just(KEY)));
    writes.put("deleteTree", crates.deleteTree(crate(KEY, 5L)));
    writes.put("update where", crates.where(everyRow()).update(LABEL.set("new")));
    writes.put("updateReturning", crates.where(everyRow()).updateReturning(LABEL.set("new")));
    writes.put("delete where", crates.where(everyRow()).delete());
    writes.put("deleteOne", crates.where(everyRow()).deleteOne());
    writes.put("deleteReturning", crates.where(everyRow()).deleteReturning());
    writes.put("execute", db.sql("delete from crate").execute());
    writes.put(
        "executeAll",
        db.sql("update crate set label = :label").executeAll(Flux.just(crate(KEY, 5L))));
    writes.put("schema", db.schema().create(Counter.class));
    return writes;
  }

  private static <T> Map<String, Function<T, Publisher<?>>> inserts(Store<T, Long> store) {
    Map<String, Function<T, Publisher<?>>> ways = upserts(store);
    ways.put("insert", store::insert);
    ways.put("insertAll", row -> store.insertAll(Flux.just(row)));
    ways.put("insertAllReturning", row -> store.insertAllReturning(Flux.just(row)));
    ways.put("insertIfAbsent", store::insertIfAbsent);
    ways.put("insertAllIfAbsent", row -> store.insertAllIfAbsent(Flux.just(row)));
    ways.put("load", row -> store.load(Flux.just(row), LoadOptions.insert()));
    ways.put("insertTree", store::insertTree);
    ways.put("insertTrees", row -> store.insertTrees(Flux.just(row)));
    return ways;
  }

  private static <T> Map<String, Function<T, Publisher<?>>> updates(
      Store<T, Long> store, Long key) {
    Map<String, Function<T, Publisher<?>>> ways = upserts(store);
    ways.put("update", store::update);
    ways.put("updateAll", row -> store.updateAll(Flux.just(row)));
    ways.put("updateKey", row -> store.updateKey(key, row));
    ways.put("updateKeys", row -> store.updateKeys(Flux.just(new Change<>(key, row))));
    ways.put("updateTree", store::updateTree);
    ways.put("updateTrees", row -> store.updateTrees(Flux.just(row)));
    return ways;
  }

  private static <T> Map<String, Function<T, Publisher<?>>> upserts(Store<T, Long> store) {
    Map<String, Function<T, Publisher<?>>> ways = new TreeMap<>();
    ways.put("upsert", store::upsert);
    ways.put("upsertAll", row -> store.upsertAll(Flux.just(row)));
    ways.put("upsertAllReturning", row -> store.upsertAllReturning(Flux.just(row)));
    ways.put("load of upserts", row -> store.load(Flux.just(row), LoadOptions.upsert()));
    ways.put("mergeTrees", row -> store.mergeTrees(Flux.just(row)));
    return ways;
  }

  private static Throwable errorOf(Publisher<?> write) {
    Throwable error = catchThrowable(() -> await(Flux.from(write)));
    return error instanceof LoadFailedException ? error.getCause() : error;
  }

  private void reset() {
    execute("delete from crate", "insert into crate (id, label, version) values (700, 'old', 5)");
  }

  private static Crate crate(Long id, Long version) {
    Crate crate = new Crate();
    crate.id = id;
    crate.label = "new";
    crate.version = version;
    crate.grade = 3;
    crate.jars = new ArrayList<>(List.of(new Jar()));
    return crate;
  }
}
