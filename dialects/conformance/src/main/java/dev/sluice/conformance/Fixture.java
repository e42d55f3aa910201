package dev.sluice.conformance;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.sluice.Database;
import dev.sluice.DatabaseBuilder;
import dev.sluice.Store;
import dev.sluice.annotation.Machinery;
import dev.sluice.connection.StatementListener;
import dev.sluice.dialect.Dialect;
import io.r2dbc.pool.ConnectionPool;
import io.r2dbc.pool.ConnectionPoolConfiguration;
import io.r2dbc.spi.Closeable;
import io.r2dbc.spi.ConnectionFactory;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.function.Executable;
import org.reactivestreams.Publisher;
import reactor.blockhound.BlockHound;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;

/**
 * Gives each test an empty database, with BlockHound on. Afterwards it checks that no connection is
 * still acquired, busy or in a transaction.
 */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@Machinery
public abstract class Fixture {
  /** Long enough for any working call; it only turns a hang into a failure. */
  protected static final Duration PATIENCE = Duration.ofSeconds(40);

  static {
    BlockHound.builder()
        .loadIntegrations()
        .allowBlockingCallsInside(ClassLoader.class.getName(), "loadClass")
        .install();
    // A thread that was already waiting for work would be taken to block, and die.
    Schedulers.shutdownNow();
  }

  /** The database under test. */
  protected final Backend backend;

  /** The statements that have ended since the test began. */
  protected final Queue<StatementListener.Event> statements = new ConcurrentLinkedQueue<>();

  /** The URL of this test's database. */
  protected String url;

  /** This test's database, on a pool of four. */
  protected Database db;

  private final List<ConnectionPool> pools = new ArrayList<>();
  private final List<Database> connected = new ArrayList<>();
  private ConnectionFactory factory;

  /** A fixture on that backend. */
  protected Fixture(Backend backend) {
    this.backend = backend;
  }

  @BeforeEach
  final void open() {
    url = backend.freshUrl();
    factory = backend.factory(url);
    statements.clear();
    db = builder().of(pool(4));
  }

  @AfterEach
  final void leavesNothingBehind() {
    try {
      eventually(
          "every connection is back in its pool",
          () ->
              pools.stream()
                  .allMatch(
                      pool ->
                          pool.getMetrics()
                              .filter(
                                  size ->
                                      size.pendingAcquireSize() == 0
                                          && size.allocatedSize() == size.idleSize())
                              .isPresent()));
      Database observer = Database.of(pool(1));
      eventually(
          "no connection is busy or in a transaction",
          () -> await(observer.sql(backend.busyConnectionsQuery()).as(Long.class).one()) == 0);
    } finally {
      pools.forEach(pool -> await(pool.disposeLater()));
      pools.clear();
      connected.forEach(Database::close);
      connected.clear();
      if (factory instanceof Closeable closeable) {
        await(Mono.fromDirect(closeable.close()));
      }
    }
  }

  @AfterAll
  final void leaksNoBuffer() {
    backend.assertNoLeaks();
  }

  /** Settings that record {@link #statements}. */
  protected final DatabaseBuilder builder() {
    return Database.builder().listener(statements::add).mergeLookups(true);
  }

  /** Another pool on this test's database, which is checked and closed with it. */
  protected final ConnectionPool pool(int size) {
    ConnectionPool pool =
        new ConnectionPool(
            ConnectionPoolConfiguration.builder(factory).initialSize(0).maxSize(size).build());
    pools.add(pool);
    return pool;
  }

  /** A database with a pool of its own on this test's URL, which is closed with the test. */
  final Database connect(DatabaseBuilder settings, String options) {
    Database own = settings.connect(url + (url.contains("?") ? "&" : "?") + options);
    connected.add(own);
    return own;
  }

  /** Makes a class's table in {@link #db}, and gives its store. */
  protected final <T, K> Store<T, K> create(Class<T> type, Class<K> keyType) {
    await(db.schema().create(type));
    statements.clear();
    return db.store(type, keyType);
  }

  /** Runs statements in {@link #db}. */
  protected final void execute(String... sql) {
    Stream.of(sql).forEach(each -> await(db.sql(each).execute()));
  }

  /** Whether the dialect has a capability. */
  protected final boolean can(Dialect.Capability capability) {
    return backend.dialect().capabilities().contains(capability);
  }

  /** The result, subscribed to on a thread that must not block. */
  protected static <T> T await(Mono<T> result) {
    return result.subscribeOn(Schedulers.parallel()).block(PATIENCE);
  }

  /** All the elements, subscribed to on a thread that must not block. */
  protected static <T> List<T> await(Flux<T> results) {
    return await(results.collectList());
  }

  /** The message of the error, of exactly that type, with which the work fails. */
  protected static String failure(Class<? extends Throwable> type, Publisher<?> work) {
    Executable run = () -> await(Flux.from(work));
    Throwable error = assertThrows(Throwable.class, run);
    assertThat(error).isExactlyInstanceOf(type);
    return error.getMessage();
  }

  /** Waits until something that happens in the background has. */
  protected static void eventually(String what, BooleanSupplier holds) {
    long deadline = System.nanoTime() + PATIENCE.toNanos();
    while (!holds.getAsBoolean()) {
      assertThat(System.nanoTime() - deadline)
          .as("time past the limit while waiting until " + what)
          .isNegative();
      Mono.delay(Duration.ofMillis(5)).block();
    }
  }
}
