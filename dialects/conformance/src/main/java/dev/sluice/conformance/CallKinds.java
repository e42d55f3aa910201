package dev.sluice.conformance;

import static dev.sluice.query.Condition.everyRow;
import static dev.sluice.query.Field.field;

import dev.sluice.Database;
import dev.sluice.Store;
import dev.sluice.graph.UnitOfWork;
import dev.sluice.mapping.Binary;
import dev.sluice.mapping.HasMany;
import dev.sluice.mapping.Version;
import dev.sluice.query.Field;
import dev.sluice.read.Part;
import dev.sluice.read.PlainSql;
import dev.sluice.read.Query;
import dev.sluice.write.Change;
import dev.sluice.write.LoadOptions;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import java.util.stream.LongStream;
import org.reactivestreams.Publisher;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;

/** Every kind of call, each with what it must emit or store. */
final class CallKinds {
  static final int CHUNK = 50;

  /** Around the end of the first fetch, of a page of relations, and of the first two pages. */
  private static final List<Integer> RESULT_SIZES =
      List.of(0, 1, 15, 16, 17, 999, 1000, 1001, 1023, 1024, 1025, 9215, 9216, 9217, 10_000);

  private static final List<Integer> BATCH_SIZES =
      List.of(1, 2, CHUNK - 1, CHUNK, CHUNK + 1, 4 * CHUNK + 1);

  /** In slices, around the end of the first fetch and of the first page. */
  private static final List<Integer> DOWNLOAD_SIZES = List.of(0, 1, 15, 16, 17, 31, 32, 33, 70);

  private static final int SLICE = 64 * 1024;
  private static final Field<Fact, Long> FACT = field(Fact::id);

  /** What the constructor of the last {@link Fact} of the current call throws. */
  private static final AtomicReference<Map.Entry<Long, Failure>> POISON = new AtomicReference<>();

  /** The rows that calls read. */
  record Fact(Long id, String text, @HasMany List<Remark> remarks) {
    Fact {
      Map.Entry<Long, Failure> poison = POISON.get();
      if (poison != null && poison.getKey().equals(id)) {
        poison.getValue().raise();
      }
    }
  }

  record Remark(Long id, Long factId) {}

  record Scan(Long id, Binary content) {}

  /** The rows that calls write. Before each, there are some with no weight and no marks. */
  record Cell(Long id, int weight, @Version Long version, @HasMany List<Mark> marks) {}

  record Mark(Long id, Long cellId) {}

  /** A summary of all that calls can change. */
  record Stored(long cells, long weight, long marks, long scans) {}

  /**
   * One call.
   *
   * @param before what is stored first
   * @param after what is stored if it completes
   * @param emits how many values it then emits
   * @param fails whether it has been given something that it must fail on
   */
  record Call(
      String name,
      Function<Database, Publisher<?>> start,
      Stored before,
      Stored after,
      long emits,
      boolean fails) {
    /** A load commits as it goes. */
    boolean isAtomic() {
      return !name.startsWith("load");
    }
  }

  private final Database db;
  private final Random random;
  private int size;
  private boolean faulty;
  private Failure failure;

  CallKinds(Database db, Random random) {
    this.db = db;
    this.random = random;
  }

  static Mono<?> makeTables(Database db) {
    POISON.set(null);
    return db.schema()
        .create(Fact.class, Remark.class, Scan.class, Cell.class, Mark.class)
        .then(facts(db).insertAll(ids(1, 10_000).map(id -> new Fact(id, "fact " + id, null))))
        .then(
            db.store(Remark.class, Long.class).insertAll(ids(1, 50).map(id -> new Remark(id, id))))
        .then(scans(db).insert(new Scan(0L, Binary.of(new byte[70 * SLICE]))));
  }

  Mono<Stored> stored() {
    return db.sql(
            "select (select count(*) from cell) cells, (select coalesce(sum(weight), 0) from cell) weight, (select count(*) from mark) marks, (select count(*) from scan where id > 0) scans")
        .as(Stored.class)
        .one();
  }

  /** Chooses a call, and emits it once the tables are as it expects them. */
  Mono<Call> next() {
    POISON.set(null);
    faulty = random.nextInt(3) == 0;
    failure = Failure.any(random);
    boolean reads = random.nextBoolean();
    Call call = reads ? read() : write();
    return db.inTransaction(
            Flux.just("delete from mark", "delete from cell", "delete from scan where id > 0")
                .concatMap(sql -> db.sql(sql).execute())
                .then(cells(db).insertAll(ids(1, (int) call.before.cells).map(id -> cell(id, 0)))))
        .thenReturn(call);
  }

  private Call read() {
    if (random.nextInt(6) == 0) {
      size = any(DOWNLOAD_SIZES);
      long length = (long) size * SLICE;
      return reading(
          "download",
          size,
          false,
          on -> scans(on).find(0L).flatMapMany(scan -> scan.content().read(0, length)));
    }
    size = any(RESULT_SIZES);
    long n = size;
    long last = Math.min(1, n);
    Function<Database, Query<Fact, Long>> upTo = on -> facts(on).where(FACT.le(n));
    Function<Database, PlainSql> sql =
        on -> on.sql("select * from fact where id <= :n order by id").bind("n", n);
    if (faulty) {
      POISON.set(Map.entry(n, failure));
    }
    boolean bad = faulty && n > 0;
    return switch (random.nextInt(22)) {
      case 0 -> reading("keys", n, false, on -> upTo.apply(on).keys());
      case 1 -> reading("column", n, false, on -> upTo.apply(on).column(field(Fact::text)).all());
      case 2, 3 -> reading("with", n, bad, on -> upTo.apply(on).with(Fact::remarks).all());
      case 4 -> reading("one", last, bad, on -> facts(on).where(FACT.eq(n)).one());
      case 5 -> reading("first", last, bad, on -> upTo.apply(on).orderBy(FACT.desc()).first());
      case 6 -> reading("page", 1, bad, on -> upTo.apply(on).page((int) n + 1));
      case 7 -> reading("count", 1, false, on -> upTo.apply(on).count());
      case 8 -> reading("max", last, false, on -> upTo.apply(on).max(FACT));
      case 9 -> reading("find", last, bad, on -> facts(on).find(n));
      case 10 ->
          reading(
              "findByKeys",
              Math.min(n, 120),
              bad,
              on -> facts(on).findByKeys(ids(Math.max(1, n - 119), (int) Math.min(n, 120))));
      case 11, 12 -> reading("sql all", n, bad, on -> sql.apply(on).as(Fact.class).all());
      case 13 -> reading("sql maps", n, false, on -> sql.apply(on).asMaps().all());
      case 14 -> reading("sql fold", n, bad, on -> sql.apply(on).fold(Part.of(Fact.class)));
      case 15 -> reading("unit find", last, bad, on -> on.unitOfWork().find(Fact.class, n));
      case 16 -> reading("unit attach", n, bad, on -> on.unitOfWork().attach(upTo.apply(on).all()));
      default -> reading("all", n, bad, on -> upTo.apply(on).all());
    };
  }

  private Call write() {
    int kind = random.nextInt(26);
    size = kind < 7 ? 1 : any(BATCH_SIZES);
    int n = size;
    boolean bad = faulty;
    Stored added = new Stored(2L * n, n, 0, 0);
    Stored changed = new Stored(n, n, 0, 0);
    Stored removed = new Stored(0, 0, 0, 0);
    Flux<Cell> fresh = source(ids(n + 1, n).map(id -> cell(id, 1)), cell(1, 1));
    Flux<Cell> heavier = source(ids(1, n).map(id -> cell(id, 1)), new Cell(1L, 1, 99L, null));
    Cell taken = cell(bad ? 1 : 2, 1);
    Cell stale = new Cell(1L, 1, bad ? 99L : 0L, null);
    Flux<ByteBuffer> upload = source(Flux.range(0, 20).map(i -> ByteBuffer.allocate(SLICE)), null);
    Function<Cell, Cell> marked =
        cell -> new Cell(cell.id, 1, cell.version, List.of(new Mark(null, null)));
    return switch (kind) {
      case 0 -> writing("insert", added, on -> cells(on).insert(taken));
      case 1 -> writing("update", changed, on -> cells(on).update(stale));
      case 2 -> writing("upsert", changed, on -> cells(on).upsert(stale));
      case 3 -> writing("delete", removed, on -> cells(on).delete(stale));
      case 4 ->
          writing(
              "insertTree",
              new Stored(2, 1, 1, 0),
              on -> cells(on).insertTree(marked.apply(taken)));
      case 5 ->
          writing(
              "upload",
              new Stored(1, 0, 0, 1),
              on -> scans(on).insert(new Scan(1L, Binary.of(upload))));
      case 6 ->
          writing(
              "sql execute",
              added,
              on -> on.sql("insert into cell values (:id, 1, 0)").bind("id", taken.id).execute());
      case 7, 8 -> writing("insertAll", added, on -> cells(on).insertAll(fresh));
      case 9, 10 ->
          call("insertAllReturning", added, n, bad, on -> cells(on).insertAllReturning(fresh));
      case 11 -> {
        Flux<Cell> some = source(ids(1, 2 * n).map(id -> cell(id, 1)), null);
        yield writing("insertAllIfAbsent", added, on -> cells(on).insertAllIfAbsent(some));
      }
      case 12, 13 -> writing("updateAll", changed, on -> cells(on).updateAll(heavier));
      case 14 ->
          writing(
              "updateKeys",
              changed,
              on -> cells(on).updateKeys(heavier.map(cell -> new Change<>(cell.id, cell))));
      case 15 ->
          writing(
              "updateAllIfUnchanged",
              changed,
              on ->
                  cells(on)
                      .updateAllIfUnchanged(
                          heavier.map(
                              cell ->
                                  new Change<>(new Cell(cell.id, 0, cell.version, null), cell))));
      case 16 -> writing("upsertAll", changed, on -> cells(on).upsertAll(heavier));
      case 17 -> {
        Flux<Long> keys = source(ids(1, n), null);
        yield writing("deleteByKeys", removed, on -> cells(on).deleteByKeys(keys));
      }
      case 18 ->
          writing(
              "update by condition",
              changed,
              on -> cells(on).where(everyRow()).update(field(Cell::weight).set(bad ? null : 1)));
      case 19 ->
          writing(
              "sql executeAll",
              added,
              on -> on.sql("insert into cell values (:id, :weight, 0)").executeAll(fresh));
      case 20 ->
          writing(
              "insertTrees",
              new Stored(2L * n, n, n, 0),
              on -> cells(on).insertTrees(fresh.map(marked)));
      case 21 ->
          writing(
              "updateTrees",
              new Stored(n, n, n, 0),
              on -> cells(on).updateTrees(heavier.map(marked)));
      case 22 -> {
        Flux<Cell> all = source(ids(1, n).map(id -> cell(id, 0)), null);
        yield writing("deleteTrees", removed, on -> cells(on).deleteTrees(all));
      }
      case 23 -> call("unit saveAll", added, 0, bad, on -> saving(on, n, bad));
      default ->
          call(
              "load",
              added,
              (n + CHUNK - 1) / CHUNK,
              bad,
              on ->
                  cells(on)
                      .load(
                          fresh,
                          LoadOptions.<Cell>insert()
                              .commitEvery(CHUNK)
                              .commitAfter(Duration.ofHours(1))));
    };
  }

  private static Mono<Void> saving(Database on, int count, boolean withTakenKey) {
    UnitOfWork unit = on.unitOfWork();
    LongStream.rangeClosed(count + 1L, 2L * count).forEach(id -> unit.add(cell(id, 1)));
    if (withTakenKey) {
      unit.add(cell(1, 1));
    }
    return unit.saveAll();
  }

  /** In a faulty call, it ends in a value that is refused, or throws, on its own thread or not. */
  private <T> Flux<T> source(Flux<T> good, T refused) {
    boolean throwing = refused == null || random.nextBoolean();
    boolean ownThread = random.nextInt(4) == 0;
    Failure thrown = failure;
    Flux<Integer> end =
        ownThread ? Flux.just(0).hide().publishOn(Schedulers.parallel()) : Flux.just(0).hide();
    return !faulty
        ? good
        : good.concatWith(
            end.map(
                last -> {
                  if (throwing) {
                    thrown.raise();
                  }
                  return refused;
                }));
  }

  private Call reading(
      String name, long emits, boolean fails, Function<Database, Publisher<?>> start) {
    Stored none = new Stored(0, 0, 0, 0);
    return new Call(describe(name, fails), start, none, none, emits, fails);
  }

  private Call writing(String name, Stored after, Function<Database, Publisher<?>> start) {
    return call(name, after, 1, faulty, start);
  }

  private Call call(
      String name,
      Stored after,
      long emits,
      boolean fails,
      Function<Database, Publisher<?>> start) {
    return new Call(describe(name, fails), start, new Stored(size, 0, 0, 0), after, emits, fails);
  }

  private String describe(String name, boolean fails) {
    return name + " of " + size + (fails ? ", faulty (" + failure + ")" : "");
  }

  private int any(List<Integer> sizes) {
    return sizes.get(random.nextInt(sizes.size()));
  }

  private static Flux<Long> ids(long first, int count) {
    return Flux.range(0, count).map(i -> first + i);
  }

  private static Cell cell(long id, int weight) {
    return new Cell(id, weight, 0L, null);
  }

  private static Store<Fact, Long> facts(Database on) {
    return on.store(Fact.class, Long.class);
  }

  private static Store<Cell, Long> cells(Database on) {
    return on.store(Cell.class, Long.class);
  }

  private static Store<Scan, Long> scans(Database on) {
    return on.store(Scan.class, Long.class);
  }
}
