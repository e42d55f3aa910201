package dev.sluice.h2;

import static dev.sluice.query.Field.field;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.Database;
import dev.sluice.Store;
import dev.sluice.conformance.Backend;
import dev.sluice.conformance.Fixture;
import dev.sluice.connection.TransactionOptions;
import dev.sluice.dialect.Session;
import dev.sluice.dialect.Sql;
import dev.sluice.error.ConflictException;
import dev.sluice.error.ConstraintException;
import dev.sluice.error.SluiceException;
import dev.sluice.mapping.Binary;
import io.r2dbc.pool.ConnectionPool;
import io.r2dbc.spi.Closeable;
import io.r2dbc.spi.Connection;
import io.r2dbc.spi.ConnectionFactory;
import io.r2dbc.spi.ValidationDepth;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.NullUnmarked;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Sinks;

/** What must hold whether Sluice calls H2's engine or its driver. */
@NullUnmarked
abstract class LinkTests extends Fixture {
  record Node(Long id, Long parent) {}

  record Scan(Long id, Binary content) {}

  LinkTests(Backend backend) {
    super(backend);
  }

  final Store<Node, Long> nodes() {
    execute("create table node (id bigint primary key, parent bigint references node (id))");
    return db.store(Node.class, Long.class);
  }

  private void inCallersTransaction(Consumer<Database> work) {
    Connection connection = await(pool(1).create());
    try {
      await(Mono.from(connection.beginTransaction()));
      work.accept(db.on(connection));
      await(Mono.from(connection.commitTransaction()));
    } finally {
      await(Mono.from(connection.close()));
    }
  }

  final void awaitSessions(String condition, long count) {
    Mono<Long> sessions =
        db.sql(
                "select count(*) from information_schema.sessions where session_id <> session_id() and "
                    + condition)
            .as(Long.class)
            .one();
    eventually(count + " sessions have " + condition, () -> await(sessions) == count);
  }

  @Test
  void theCallersCommitStoresNothingOfAFailedStatementAndAllTheRest() {
    Store<Node, Long> nodes = nodes();
    inCallersTransaction(
        own -> {
          Store<Node, Long> store = own.store(Node.class, Long.class);
          await(store.insert(new Node(1L, null)));
          failure(ConstraintException.class, store.insert(new Node(2L, 99L)));
          failure(ConstraintException.class, store.update(new Node(1L, 99L)));
          failure(ConstraintException.class, store.upsert(new Node(3L, 99L)));
          for (String sql :
              List.of(
                  "select id from final table (insert into node values (4, 1), (5, 99))",
                  "select 1; insert into node values (6, 1); insert into node values (7, 99)",
                  "insert into node values (8, 1); insert into node values (9, 99)")) {
            failure(ConstraintException.class, own.sql(sql).execute());
          }
          await(store.insert(new Node(10L, 1L)));
        });
    assertThat(await(nodes.query().all())).containsExactly(new Node(1L, null), new Node(10L, 1L));
  }

  @Test
  void aFailedScriptKeepsOnlyWhatItsDdlCommitted() {
    Store<Node, Long> nodes = nodes();
    String script =
        "insert into node values (%d, null); create table if not exists other (id int);"
            + " insert into node values (8, null); insert into node values (9, 99)";
    failure(ConstraintException.class, db.sql(script.formatted(1)).execute());
    inCallersTransaction(
        own -> {
          await(own.sql("insert into node values (2, null), (3, null)").execute());
          failure(ConstraintException.class, own.sql(script.formatted(4)).execute());
        });
    assertThat(await(nodes.query().keys())).containsExactly(1L, 2L, 3L, 4L);
  }

  /** Starts a write that waits for a lock, and frees the lock once {@code meanwhile} has run. */
  private void whileLocked(Mono<?> write, Runnable meanwhile) {
    inCallersTransaction(
        holder -> {
          await(holder.sql("select * from node for update").execute());
          write.onErrorComplete().subscribe();
          awaitSessions("blocker_id is not null", 1);
          meanwhile.run();
        });
  }

  @Test
  void aWriteThatIsInterruptedWhileItWaitsForALockIsUndone() {
    Store<Node, Long> nodes = nodes();
    await(nodes.insert(new Node(1L, null)));
    for (boolean inTransaction : List.of(false, true)) {
      Connection connection = await(pool(1).create());
      Session session = new H2Session(connection);
      await(inTransaction ? session.begin(null, false) : Mono.empty());
      Mono<Long> write = session.execute(Sql.of("update node set parent = 1")).cache();
      whileLocked(
          write,
          () -> {
            assertThat(session.inTransaction()).isEqualTo(inTransaction);
            await(session.interrupt());
          });
      assertThat(await(write.materialize()).isOnError()).isTrue();
      await(session.commit().then(Mono.from(connection.close())));
      assertThat(await(nodes.find(1L))).isEqualTo(new Node(1L, null));
    }
  }

  @Test
  void abortingAnIdleSessionClosesItsConnectionAndThePoolReplacesIt() {
    Store<Node, Long> nodes = nodes();
    ConnectionPool pool = pool(1);
    Connection connection = await(pool.create());
    Session session = new H2Session(connection);
    await(session.begin(null, false));
    await(session.execute(Sql.of("insert into node values (1, null)")));
    await(session.abort().then(session.abort()));
    assertThat(session.isReusable()).isFalse();
    assertThat(await(Mono.from(connection.validate(ValidationDepth.LOCAL)))).isFalse();
    await(Mono.from(connection.close()).onErrorComplete());
    await(Database.of(pool).store(Node.class, Long.class).insert(new Node(1L, 1L)));
    assertThat(await(nodes.query().all())).containsExactly(new Node(1L, 1L));
  }

  @Test
  void abortingARunningStatementFailsItAndThenClosesTheConnection() {
    Store<Node, Long> nodes = nodes();
    await(nodes.insert(new Node(1L, null)));
    Connection connection = await(pool(1).create());
    Session session = new H2Session(connection);
    Mono<Long> write = session.execute(Sql.of("update node set parent = 1")).cache();
    Mono<Void> abort = session.abort().cache();
    whileLocked(write, abort::subscribe);
    assertThat(await(abort.then(write.materialize())).isOnError()).isTrue();
    assertThat(await(Mono.from(connection.validate(ValidationDepth.LOCAL)))).isFalse();
    await(Mono.from(connection.close()).onErrorComplete());
    assertThat(await(nodes.find(1L))).isEqualTo(new Node(1L, null));
  }

  @Test
  void aDeadlockHandledUnderASavepointKeepsTheTransactionWholeOrIsAConflict() {
    Store<Node, Long> nodes = nodes();
    await(nodes.insertAll(Flux.just(new Node(0L, null), new Node(1L, null))));
    TransactionOptions savepoint =
        TransactionOptions.defaults().nesting(TransactionOptions.Nesting.SAVEPOINT);
    for (int round = 1; round <= 10; round++) {
      long marks = round * 10L;
      boolean asQuery = round % 2 == 0;
      List<Sinks.Empty<Void>> locked = List.of(Sinks.empty(), Sinks.empty());
      Flux<Long> committed =
          Flux.range(0, 2)
              .flatMap(
                  side -> {
                    Node other = new Node(1L - side, null);
                    Mono<?> crossing =
                        asQuery ? nodes.update(other) : nodes.updateAll(Flux.just(other));
                    return db.inTransaction(
                            nodes
                                .insert(new Node(marks + side, null))
                                .then(nodes.update(new Node((long) side, null)))
                                .doOnNext(own -> locked.get(side).tryEmitEmpty())
                                .then(locked.get(1 - side).asMono())
                                .then(db.inTransaction(savepoint, crossing).onErrorComplete()))
                        .thenReturn(marks + side)
                        .onErrorComplete(ConflictException.class);
                  });
      assertThat(await(committed))
          .isNotEmpty()
          .containsExactlyInAnyOrderElementsOf(
              await(nodes.where(field(Node::id).ge(marks)).keys()));
    }
  }

  private void onAFile(Path folder, Consumer<Database> work) {
    ConnectionFactory factory =
        backend.factory(
            "r2dbc:h2:file:///" + folder.resolve("db") + "?options=MAX_MEMORY_ROWS=100");
    try {
      work.accept(Database.of(factory));
    } finally {
      await(Mono.from(((Closeable) factory).close()));
    }
  }

  @Test
  void aResultOnDiskOutlivesAnotherRunOfItsQuery(@TempDir Path folder) {
    onAFile(
        folder,
        file -> {
          Store<Node, Long> nodes = file.store(Node.class, Long.class);
          await(file.schema().create(Node.class));
          await(nodes.insertAll(Flux.range(0, 6000).map(i -> new Node((long) i, i % 2L))));
          for (long other : List.of(0L, 1L)) {
            Mono<Long> meanwhile = nodes.where(field(Node::parent).eq(other)).all().count();
            Flux<Long> counts =
                nodes
                    .where(field(Node::parent).eq(0L))
                    .all()
                    .index()
                    .concatMap(row -> row.getT1() % 1000 == 0 ? meanwhile : Mono.just(3000L));
            assertThat(await(file.streamInTransaction(counts))).hasSize(3000).containsOnly(3000L);
          }
        });
  }

  @Test
  void aBinaryBeingReadOutlivesOtherReadsAndItsOwnReplacement(@TempDir Path folder) {
    onAFile(
        folder,
        file -> {
          Store<Scan, Long> scans = file.store(Scan.class, Long.class);
          byte[] ones = new byte[5 << 20];
          Arrays.fill(ones, (byte) 1);
          await(file.schema().create(Scan.class));
          Scan first = await(scans.insert(new Scan(1L, Binary.of(ones))));
          Scan second = await(scans.insert(new Scan(2L, Binary.of(new byte[200_000]))));
          Mono<?> meanwhile =
              second
                  .content()
                  .read()
                  .then(scans.update(new Scan(1L, Binary.of(new byte[100_000]))));
          Flux<ByteBuffer> read =
              first
                  .content()
                  .read()
                  .index()
                  .delayUntil(slice -> slice.getT1() == 0 ? meanwhile : Mono.empty())
                  .map(slice -> slice.getT2());
          ByteBuffer all = ByteBuffer.allocate(ones.length);
          await(file.streamInTransaction(read)).forEach(all::put);
          assertThat(Arrays.equals(all.array(), ones)).isTrue();
        });
  }

  @Test
  void anErrorInAFunctionEndsTheCallAndStoresNothing() {
    Store<Node, Long> nodes = nodes();
    execute("create alias fail for 'dev.sluice.h2.H2FaultsTest.fail'");
    for (String kind : List.of("stateless", "linkage", "assertion")) {
      failure(
          kind.equals("stateless") ? ConstraintException.class : SluiceException.class,
          db.sql("select fail(:kind, id) from final table (insert into node values (1, null))")
              .bind("kind", kind)
              .execute());
    }
    assertThat(await(nodes.query().count())).isZero();
  }
}
