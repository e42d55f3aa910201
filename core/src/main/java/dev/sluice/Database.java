package dev.sluice;

import dev.sluice.connection.TransactionOptions;
import dev.sluice.error.MappingException;
import dev.sluice.graph.UnitOfWork;
import dev.sluice.graph.internal.GraphTables;
import dev.sluice.graph.internal.unit.TrackingUnitOfWork;
import dev.sluice.mapping.Mappings;
import dev.sluice.mapping.Model;
import dev.sluice.read.PlainSql;
import dev.sluice.read.internal.BoundSql;
import dev.sluice.schema.Schema;
import dev.sluice.schema.internal.Migrator;
import dev.sluice.seal.Seal;
import dev.sluice.table.StoreEnvironment;
import io.r2dbc.spi.Connection;
import io.r2dbc.spi.ConnectionFactory;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import org.reactivestreams.Publisher;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;

/**
 * One database: its stores, plain SQL, transactions and schema. It is safe to share, and connects
 * only when something is subscribed to.
 */
public final class Database implements AutoCloseable {
  private final StoreEnvironment environment;
  private final GraphTables tables;
  private final Mono<Void> close;
  private final Map<List<Class<?>>, Store<?, ?>> stores = new ConcurrentHashMap<>();

  Database(StoreEnvironment environment, Mono<Void> close) {
    this.environment = environment;
    this.tables = new GraphTables(environment);
    this.close = close;
  }

  /** A database with its own pool, whose options the URL may set, as in {@code ?maxSize=4}. */
  public static Database connect(String url) {
    return builder().connect(url);
  }

  /** A database over the caller's factory or pool, which {@link #close} leaves open. */
  public static Database of(ConnectionFactory factory) {
    return builder().of(factory);
  }

  /** For a database with mappings in code, converters or other settings. */
  public static DatabaseBuilder builder() {
    return new DatabaseBuilder();
  }

  /**
   * The store of a class, or a {@link MappingException} that lists all that is wrong with its
   * mapping.
   */
  @SuppressWarnings("unchecked") // Each store is filed under its own two classes.
  public <T, K> Store<T, K> store(Class<T> type, Class<K> keyType) {
    List<Class<?>> key = List.of(type, keyType);
    Store<?, ?> store = stores.get(key);
    if (store == null) {
      store = new Store<>(environment, tables, environment.mappings().model(type), keyType);
      stores.put(key, store);
    }
    return (Store<T, K>) store;
  }

  /**
   * A store for a model that need not come from this database's {@link #mappings}, such as one that
   * puts the class in another table. Each call makes a new store, so keep it.
   */
  public <T, K> Store<T, K> storeOf(Model<T> model, Class<K> keyType) {
    return new Store<>(environment, tables, model, keyType);
  }

  /** The store of a view or a keyless table, whose rows are not addressed by key. */
  public <T> Store<T, Void> store(Class<T> type) {
    return store(type, Void.class);
  }

  /** SQL of your own, with {@code :name} parameters. */
  public PlainSql sql(String sql) {
    return new BoundSql(environment, sql);
  }

  /** A new, empty unit of work. */
  public UnitOfWork unitOfWork(UnitOfWork.Option... options) {
    return new TrackingUnitOfWork(tables, Set.copyOf(List.of(options)));
  }

  /** The tables of this database. */
  public Schema schema() {
    return new Migrator(environment);
  }

  /** The mappings and converters in use. */
  public Mappings mappings() {
    return environment.mappings();
  }

  /**
   * Runs all that the work does in this database as one transaction, or as part of one that is
   * open. The result is emitted after the commit; an error or a cancellation rolls back.
   */
  public <R> Mono<R> inTransaction(Mono<R> work) {
    return inTransaction(TransactionOptions.defaults(), work);
  }

  /** As {@link #inTransaction(Mono)}, with options. */
  public <R> Mono<R> inTransaction(TransactionOptions options, Mono<R> work) {
    return Seal.result(environment.connections().inTransaction(options, Seal.source(work)));
  }

  /**
   * As {@link #inTransaction(Mono)}, for a stream. Its elements are emitted before the commit,
   * which completion signals: cancelling early, as {@code take} does, rolls back.
   */
  public <R> Flux<R> streamInTransaction(Publisher<R> work) {
    return streamInTransaction(TransactionOptions.defaults(), work);
  }

  /** As {@link #streamInTransaction(Publisher)}, with options. */
  public <R> Flux<R> streamInTransaction(TransactionOptions options, Publisher<R> work) {
    return Seal.result(environment.connections().streamInTransaction(options, Seal.source(work)));
  }

  /** Whether a statement in the subscriber's place would run in a transaction. */
  public Mono<Boolean> isInTransaction() {
    return Seal.result(environment.connections().isInTransaction());
  }

  /**
   * Marks work that only reads and can bear slightly old data, so that it goes to the replica if
   * there is one. Within an open transaction it stays in that transaction.
   */
  public <R> Mono<R> onReplica(Mono<R> work) {
    return Seal.result(streamOnReplica(work).singleOrEmpty());
  }

  /** As {@link #onReplica}, for a stream. */
  public <R> Flux<R> streamOnReplica(Publisher<R> work) {
    return Seal.result(environment.connections().onReplica(Seal.source(work)));
  }

  /**
   * This database through a connection that the caller owns and closes. If that is in a
   * transaction, work joins it and never commits it.
   */
  public Database on(Connection connection) {
    return new Database(environment.on(connection), Mono.empty());
  }

  /** Closes the pool that {@link #connect} made, and completes when it is closed. */
  public Mono<Void> closeLater() {
    return Seal.result(close);
  }

  /** As {@link #closeLater}. It waits for the end, except on a thread that must not block. */
  @Override
  public void close() {
    CompletableFuture<Void> closed = close.toFuture();
    if (!Schedulers.isInNonBlockingThread()) {
      closed.join();
    }
  }
}
