package dev.sluice.benchmarks.trees;

import static java.util.Objects.requireNonNull;

import dev.sluice.benchmarks.harness.Postgres;
import io.vertx.core.Context;
import io.vertx.core.Vertx;
import jakarta.persistence.CascadeType;
import jakarta.persistence.Entity;
import jakarta.persistence.FetchType;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.Id;
import jakarta.persistence.JoinColumn;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.OneToMany;
import jakarta.persistence.SequenceGenerator;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.hibernate.boot.registry.StandardServiceRegistry;
import org.hibernate.cfg.Configuration;
import org.hibernate.reactive.provider.ReactiveServiceRegistryBuilder;
import org.hibernate.reactive.stage.Stage;
import org.hibernate.reactive.vertx.VertxInstance;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;

/** The same writes in Hibernate Reactive, with batches, ordered statements and pooled keys. */
final class HibernateWriter implements AutoCloseable {
  /**
   * The rows of a batch, the roots of a flush, and the keys that one call of the sequence gives.
   */
  static final int BATCH = 1000;

  @Entity(name = "basket")
  static class Basket {
    @Id
    @GeneratedValue(generator = "pooled")
    @SequenceGenerator(name = "pooled", sequenceName = "pooled", allocationSize = BATCH)
    @Nullable Long id;

    String name = "";

    @OneToMany(mappedBy = "basket", cascade = CascadeType.PERSIST, orphanRemoval = true)
    List<Item> items = new ArrayList<>();

    void add(String suffix) {
      Item item = new Item();
      item.basket = this;
      item.name = name + suffix;
      items.add(item);
    }
  }

  @Entity(name = "item")
  static class Item {
    @Id
    @GeneratedValue(generator = "pooled")
    @SequenceGenerator(name = "pooled", sequenceName = "pooled", allocationSize = BATCH)
    @Nullable Long id;

    @ManyToOne(fetch = FetchType.LAZY)
    @JoinColumn(name = "basket_id")
    @Nullable Basket basket;

    String name = "";
  }

  /** A session that holds every tree, and may be used only in the context that opened it. */
  private record Loaded(Stage.Session session, Context context, List<Basket> baskets) {}

  private final Stage.SessionFactory sessions;
  private final Context loop;
  private volatile @Nullable Loaded loaded;

  HibernateWriter(Postgres server, int poolSize) {
    Configuration settings =
        new Configuration()
            .addAnnotatedClasses(Basket.class, Item.class)
            .setProperty(
                "jakarta.persistence.jdbc.url",
                "postgresql://%s:%d/%s".formatted(server.host(), server.port(), server.database()))
            .setProperty("jakarta.persistence.jdbc.user", server.user())
            .setProperty("jakarta.persistence.jdbc.password", server.password())
            .setProperty("hibernate.connection.pool_size", poolSize)
            .setProperty("hibernate.jdbc.batch_size", BATCH)
            .setProperty("hibernate.order_inserts", true)
            .setProperty("hibernate.order_updates", true)
            .setProperty("hibernate.id.optimizer.pooled.preferred", "pooled-lo");
    StandardServiceRegistry services =
        new ReactiveServiceRegistryBuilder().applySettings(settings.getProperties()).build();
    try {
      sessions = settings.buildSessionFactory(services).unwrap(Stage.SessionFactory.class);
      loop =
          requireNonNull(services.getService(VertxInstance.class)).getVertx().getOrCreateContext();
    } catch (RuntimeException e) {
      // Vert.x's threads would keep the JVM alive.
      services.close();
      throw e;
    }
  }

  /** Persists trees by cascade, and clears the session after each batch. */
  Mono<Long> persist(int count) {
    return on(
            loop,
            () ->
                sessions.withTransaction(
                    session ->
                        inBatches(
                            count,
                            baskets ->
                                session
                                    .persist(baskets.toArray())
                                    .thenCompose(done -> session.flush())
                                    .thenRun(session::clear))))
        .thenReturn((long) count);
  }

  /** Inserts the parents and then the children of each batch, with no session to keep track. */
  Mono<Long> insertStateless(int count) {
    return on(
            loop,
            () ->
                sessions.withStatelessTransaction(
                    session ->
                        inBatches(
                            count,
                            baskets ->
                                session
                                    .insert(BATCH, baskets.toArray())
                                    .thenCompose(
                                        done ->
                                            session.insert(
                                                BATCH,
                                                baskets.stream()
                                                    .flatMap(basket -> basket.items.stream())
                                                    .toArray())))))
        .thenReturn((long) count);
  }

  /** Reads every tree into a session, which then knows the stored rows without asking again. */
  Mono<Void> load() {
    return on(
        loop,
        () ->
            sessions
                .openSession()
                .thenCompose(
                    session ->
                        session
                            .createSelectionQuery("from basket b join fetch b.items", Basket.class)
                            .getResultList()
                            .thenAccept(
                                baskets ->
                                    loaded =
                                        new Loaded(session, Vertx.currentContext(), baskets))));
  }

  /** Edits the trees that were loaded, and flushes. */
  Mono<Long> update() {
    return Mono.defer(
        () -> {
          Loaded held = requireNonNull(loaded);
          loaded = null;
          return on(held.context, () -> editAndSave(held)).thenReturn((long) held.baskets.size());
        });
  }

  @Override
  public void close() {
    sessions.close();
  }

  /** Hibernate may be called only on its event loop. */
  private static Mono<Void> on(Context context, Supplier<CompletionStage<Void>> work) {
    return Mono.fromCompletionStage(
        () -> {
          CompletableFuture<Boolean> start = new CompletableFuture<>();
          CompletionStage<Void> done = start.thenCompose(started -> work.get());
          context.runOnContext(ignored -> start.complete(true));
          return done;
        });
  }

  private static CompletionStage<Void> editAndSave(Loaded held) {
    for (Basket basket : held.baskets) {
      basket.items.removeIf(item -> item.name.endsWith(Writes.DROPPED));
      basket.items.stream()
          .filter(item -> item.name.endsWith(Writes.EDITED))
          .forEach(item -> item.name = basket.name + Writes.CHANGED);
      basket.add(Writes.ADDED);
    }
    // The commit flushes.
    return held.session
        .withTransaction(transaction -> CompletableFuture.completedStage(true))
        .thenCompose(done -> held.session.close());
  }

  private static CompletionStage<Void> inBatches(
      int count, Function<List<Basket>, CompletionStage<Void>> write) {
    CompletionStage<Void> all = CompletableFuture.completedStage(null);
    for (int start = 0; start < count; start += BATCH) {
      IntStream numbers = IntStream.range(start, Math.min(count, start + BATCH));
      all =
          all.thenCompose(done -> write.apply(numbers.mapToObj(HibernateWriter::basket).toList()));
    }
    return all;
  }

  private static Basket basket(int number) {
    Basket basket = new Basket();
    basket.name = "n" + number;
    Writes.AT_FIRST.forEach(basket::add);
    return basket;
  }
}
