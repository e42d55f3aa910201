package dev.sluice.conformance;

import static dev.sluice.query.Field.field;
import static java.util.Map.entry;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.sluice.Store;
import dev.sluice.connection.StatementListener;
import dev.sluice.error.InvalidInputException;
import dev.sluice.error.LoadFailedException;
import dev.sluice.error.SluiceException;
import dev.sluice.graph.UnitOfWork;
import dev.sluice.mapping.Column;
import dev.sluice.mapping.HasMany;
import dev.sluice.query.Condition;
import dev.sluice.query.Field;
import dev.sluice.read.Query;
import dev.sluice.write.Change;
import dev.sluice.write.LoadOptions;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.reactivestreams.Publisher;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** What is promised of every call, tried on each way to write and to read. */
abstract class GuaranteeTests extends Fixture {
  record Memo(Long id, @Column(length = 12) String text, @HasMany List<Remark> remarks) {}

  record Remark(Long id, Long memoId, String text) {}

  private static final Field<Memo, String> TEXT = field(Memo::text);
  private static final Memo STORED = new Memo(1L, "stored", null);

  private Store<Memo, Long> memos;

  GuaranteeTests(Backend backend) {
    super(backend);
  }

  @BeforeEach
  void tables() {
    await(db.schema().create(Memo.class, Remark.class));
    memos = db.store(Memo.class, Long.class);
    reset();
  }

  @Test
  void noCallDoesAnythingBeforeItsSubscription() {
    Map<String, Publisher<?>> calls = writes("new");
    calls.putAll(reads("new"));
    calls.put("drop", db.schema().drop(Memo.class, Remark.class));

    assertThat(await(memos.query().all())).containsExactly(STORED);
    assertThat(statements).hasSize(1);
    assertThat(await(calls.get("insert"), "insert")).hasSize(1);
  }

  @Test
  void listenersHearOfEveryCallButOfNoValueAndNoCommit() {
    Map<String, Publisher<?>> calls = writes("hunter2");
    calls.putAll(reads("hunter2"));
    calls.forEach(
        (name, call) -> {
          reset();
          await(call, name);
          assertThat(statements)
              .as(name)
              .map(StatementListener.Event::sql)
              .isNotEmpty()
              .noneMatch(sql -> sql.matches("(?is).*hunter2.*|(begin|commit|rollback).*"));
        });
  }

  @Test
  void aRefusedValueIsInNoMessageAndNothingIsStored() {
    stores("hunter2 is too long")
        .forEach(
            (name, call) -> {
              assertThat(refusal(call, name))
                  .as(name)
                  .isInstanceOf(InvalidInputException.class)
                  .hasMessageNotContaining("hunter2");
              assertUnchanged(name);
            });
  }

  @Test
  void halfOfASurrogatePairIsRefusedInEveryWriteAndCondition() {
    Map<String, Publisher<?>> calls = stores("a\uD800");
    calls.putAll(reads("a\uD800"));
    calls.forEach(
        (name, call) -> {
          assertThat(refusal(call, name)).as(name).isInstanceOf(InvalidInputException.class);
          assertUnchanged(name);
        });
  }

  @Test
  void workForAReplicaRefusesEveryWriteThoughThereIsNoReplica() {
    Map<String, Publisher<?>> calls = writes("new");
    calls.put("drop", db.schema().drop(Memo.class, Remark.class));
    calls.put("clearCheckpoint", memos.clearCheckpoint("none"));
    calls.put("in a transaction", db.inTransaction(memos.deleteByKey(1L)));
    calls.forEach(
        (name, call) -> {
          assertThat(refusal(db.streamOnReplica(call), name))
              .as(name)
              .hasMessageContaining("meant for a replica");
          assertUnchanged(name);
        });
    assertThat(refusal(db.inTransaction(db.onReplica(memos.deleteByKey(1L))), "marked within"))
        .hasMessageContaining("meant for a replica");
  }

  @Test
  void aSourcesOwnErrorComesAsItIsAndUndoesTheCall() {
    IllegalStateException mine = new IllegalStateException("mine");
    Store<Memo, Long> inChunks = builder().chunkRows(1).of(pool(1)).store(Memo.class, Long.class);
    Flux<Memo> fresh =
        Flux.range(2, 5).map(id -> new Memo((long) id, "new", null)).concatWith(Mono.error(mine));
    Flux<Memo> changed = Flux.just(new Memo(1L, "new", null)).concatWith(Mono.error(mine));
    for (Publisher<?> call :
        List.of(
            inChunks.insertAll(fresh),
            inChunks.insertAllReturning(fresh),
            inChunks.insertAllIfAbsent(fresh),
            inChunks.upsertAll(fresh),
            inChunks.updateAll(changed),
            inChunks.deleteAll(changed),
            inChunks.insertTrees(fresh),
            inChunks.mergeTrees(fresh),
            inChunks.updateTrees(changed),
            inChunks.deleteTrees(changed),
            inChunks.findByKeys(changed.map(Memo::id)),
            db.sql("insert into memo (id) values (:id)").executeAll(fresh))) {
      assertThat(assertThrows(IllegalStateException.class, () -> await(Flux.from(call))))
          .isSameAs(mine);
      assertUnchanged("after a failed source");
    }
  }

  @Test
  @SuppressWarnings("NullAway") // The null is the input under test.
  void aNullInPlaceOfAnObjectIsANullPointerException() {
    List<Function<Memo, Publisher<?>>> calls =
        List.of(
            memos::insert,
            memos::insertIfAbsent,
            memos::update,
            memos::upsert,
            memos::delete,
            memos::insertTree,
            memos::updateTree,
            memos::deleteTree);
    for (Function<Memo, Publisher<?>> call : calls) {
      Executable run = () -> await(Flux.from(call.apply(null)));
      assertThrows(NullPointerException.class, run);
    }
  }

  /** Each way to store the text. Any one of them succeeds on the row that {@link #reset} leaves. */
  private Map<String, Publisher<?>> stores(String text) {
    Memo fresh = new Memo(2L, text, List.of(new Remark(null, null, text)));
    Memo changed = new Memo(1L, text, fresh.remarks());
    Flux<Memo> many = Flux.range(2, 600).map(id -> new Memo((long) id, text, null));
    Query<Memo, Long> first = memos.where(field(Memo::id).eq(1L));
    UnitOfWork unit = db.unitOfWork();
    unit.add(new Memo(2L, text, null));
    String insert = "insert into memo (id, text) values (:id, :text)";
    return new HashMap<>(
        Map.ofEntries(
            entry("insert", memos.insert(fresh)),
            entry("insertIfAbsent", memos.insertIfAbsent(fresh)),
            entry("update", memos.update(changed)),
            entry("updateKey", memos.updateKey(1L, fresh)),
            entry("updateIfUnchanged", memos.updateIfUnchanged(STORED, changed)),
            entry("upsert", memos.upsert(changed)),
            entry("a short insertAll", memos.insertAll(many.take(2))),
            entry("a long insertAll", memos.insertAll(many)),
            entry("insertAllReturning", memos.insertAllReturning(many)),
            entry("insertAllIfAbsent", memos.insertAllIfAbsent(many)),
            entry("updateAll", memos.updateAll(Flux.just(changed))),
            entry("updateKeys", memos.updateKeys(Flux.just(new Change<>(1L, fresh)))),
            entry("upsertAll", memos.upsertAll(many)),
            entry("load", memos.load(many, LoadOptions.insert())),
            entry("loadFrom", memos.loadFrom(many::skip, LoadOptions.upsert())),
            entry("insertTree", memos.insertTree(fresh)),
            entry("updateTree", memos.updateTree(changed)),
            entry("mergeTrees", memos.mergeTrees(Flux.just(changed, fresh))),
            entry("a unit of work", unit.saveAll()),
            entry("update by condition", first.update(TEXT.set(text))),
            entry("updateReturning", first.updateReturning(TEXT.set(text))),
            entry("execute", db.sql(insert).bindProperties(fresh).execute()),
            entry("executeAll", db.sql(insert).executeAll(many.take(2)))));
  }

  private Map<String, Publisher<?>> writes(String text) {
    Map<String, Publisher<?>> calls = stores(text);
    calls.put("delete", memos.delete(STORED));
    calls.put("deleteByKeys", memos.deleteByKeys(Flux.just(1L)));
    calls.put("deleteTree", memos.deleteTree(STORED));
    calls.put("delete by condition", memos.where(TEXT.ne(text)).delete());
    calls.put("deleteReturning", memos.where(TEXT.ne(text)).deleteReturning());
    return calls;
  }

  private Map<String, Publisher<?>> reads(String text) {
    return Map.of(
        "eq", memos.where(TEXT.eq(text)).all(),
        "in", memos.where(TEXT.in(List.of(text, "other"))).count(),
        "contains", memos.where(TEXT.containsIgnoreCase(text)).exists(),
        "a page", memos.where(TEXT.gt(text)).orderBy(TEXT.asc()).page(5),
        "a relation", memos.where(TEXT.ne(text)).with(Memo::remarks).all(),
        "a fragment", memos.where(Condition.sql("text = :text", Map.of("text", text))).keys(),
        "plain SQL",
            db.sql("select id from memo where text in (:texts)")
                .bind("texts", List.of(text))
                .as(Long.class)
                .all());
  }

  private void reset() {
    execute("delete from memo", "insert into memo (id, text) values (1, 'stored')");
    statements.clear();
  }

  private void assertUnchanged(String name) {
    assertThat(await(memos.query().with(Memo::remarks).all()))
        .as(name)
        .containsExactly(new Memo(1L, "stored", List.of()));
  }

  private static List<?> await(Publisher<?> call, String name) {
    return await(Flux.from(call).onErrorMap(error -> new AssertionError(name, error)));
  }

  /** The error of a call, or that which stopped a load. */
  private static Throwable refusal(Publisher<?> call, String name) {
    SluiceException error = assertThrows(SluiceException.class, () -> await(Flux.from(call)), name);
    return error instanceof LoadFailedException && error.getCause() != null
        ? error.getCause()
        : error;
  }
}
