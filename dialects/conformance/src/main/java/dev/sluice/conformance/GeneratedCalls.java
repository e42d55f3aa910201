package dev.sluice.conformance;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.Database;
import dev.sluice.DatabaseBuilder;
import dev.sluice.annotation.Machinery;
import dev.sluice.conformance.CallKinds.Call;
import dev.sluice.conformance.CallKinds.Stored;
import dev.sluice.error.LoadFailedException;
import io.r2dbc.spi.ConnectionFactory;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.reactivestreams.Publisher;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;

/**
 * Runs seeded combinations of a call, a subscriber, a size and a context. After each it checks that
 * the call ended, that the next caller is served, and that the database agrees with the outcome.
 * The properties {@code sluice.calls.seed} and {@code sluice.calls.count} choose other runs.
 */
@Machinery
public final class GeneratedCalls {
  private static final long SEED = Long.getLong("sluice.calls.seed", 1);
  private static final Duration PATIENCE = Duration.ofSeconds(30);

  /** What a call runs within, such as a transaction. */
  @FunctionalInterface
  public interface Surroundings {
    /** Runs the work, given the database that it should use. Completion means a commit. */
    Flux<Object> around(Database db, Function<Database, Flux<Object>> work);
  }

  private enum Ending {
    COMPLETED,
    FAILED,
    /** It was cancelled, or never started. */
    UNHEARD
  }

  /** What one place in a chain was last told. */
  private static final class Witness {
    volatile Ending ending = Ending.UNHEARD;
    volatile Throwable error;
    final AtomicLong values = new AtomicLong();

    /** A subscriber that gets its own fatal error back may already have had its result. */
    boolean wasRefused() {
      return ending == Ending.FAILED
          && !(error instanceof IllegalStateException && error.getCause() instanceof LinkageError);
    }

    Flux<Object> hear(Publisher<?> signals) {
      return Flux.<Object>from(signals)
          .doFirst(
              () -> {
                values.set(0);
                ending = Ending.UNHEARD;
              })
          .doOnNext(value -> values.incrementAndGet())
          .doOnComplete(() -> ending = Ending.COMPLETED)
          .doOnError(
              failure -> {
                error = failure;
                ending = Ending.FAILED;
              });
    }
  }

  private final Database patient;
  private final Database strict;

  /**
   * Makes its tables.
   *
   * @param poolOfOne gives one connection at a time
   */
  public GeneratedCalls(Supplier<DatabaseBuilder> settings, ConnectionFactory poolOfOne) {
    this(settings, builder -> builder.of(poolOfOne));
  }

  /** As above, where {@code open} gives a database that has one connection. */
  GeneratedCalls(Supplier<DatabaseBuilder> settings, Function<DatabaseBuilder, Database> open) {
    this.patient = open.apply(settings.get().chunkRows(CallKinds.CHUNK));
    this.strict =
        open.apply(settings.get().chunkRows(CallKinds.CHUNK).stallLimit(Duration.ofMillis(40)));
    await(CallKinds.makeTables(open.apply(settings.get())));
  }

  /**
   * Runs so many cases, unless the property asks for another number.
   *
   * @param contexts by name; a load runs only in those whose name ends in "no transaction"
   */
  public void run(int cases, Map<String, Surroundings> contexts) {
    List<String> names = contexts.keySet().stream().sorted().toList();
    Random seeds = new Random(SEED);
    for (int i = 0; i < Integer.getInteger("sluice.calls.count", cases); i++) {
      Random random = new Random(seeds.nextLong());
      CallKinds kinds = new CallKinds(patient, random);
      Call call = await(kinds.next());
      List<String> suitable =
          names.stream()
              .filter(name -> call.isAtomic() || name.endsWith("no transaction"))
              .toList();
      String context = suitable.get(random.nextInt(suitable.size()));
      Consumption subscriber =
          List.of(Consumption.values()).get(random.nextInt(Consumption.values().length));
      // A load holds no connection between commits, so no limit frees one that its caller holds.
      boolean within = random.nextBoolean() || !call.isAtomic();

      try {
        check(kinds, call, subscriber, contexts.get(context), within, random);
      } catch (AssertionError | RuntimeException e) {
        throw new AssertionError(
            "Case %d of seed %d: %s; %s subscriber %s %s"
                .formatted(i, SEED, call.name(), subscriber, within ? "within" : "around", context),
            e);
      }
    }
  }

  /** A subscriber {@code within} the context handles every error, so that a commit is tried. */
  private void check(
      CallKinds kinds,
      Call call,
      Consumption subscriber,
      Surroundings context,
      boolean within,
      Random random) {
    Database db = subscriber == Consumption.STALLED ? strict : patient;
    Witness own = new Witness();
    Witness whole = new Witness();
    Witness other = new Witness();
    Function<Database, Flux<Object>> start = on -> own.hear(call.start().apply(on));
    Flux<Object> chain =
        within
            ? whole.hear(
                context.around(
                    db,
                    on ->
                        subscriber
                            .of(
                                start.apply(on),
                                random,
                                Failure.any(random),
                                other.hear(anotherCaller(on)).then())
                            .onErrorComplete()))
            : subscriber.of(
                whole.hear(context.around(db, start)),
                random,
                Failure.any(random),
                other.hear(anotherCaller(db)).then());

    await(chain.then().onErrorComplete());
    assertThat(await(anotherCaller(db))).as("the next caller's answer").isOne();
    Stored stored = await(kinds.stored());

    String told =
        "told %s (%s), and in all %s (%s)"
            .formatted(own.ending, own.error, whole.ending, whole.error);
    if (call.fails()) {
      assertThat(own.ending).as(told).isNotEqualTo(Ending.COMPLETED);
    } else if (subscriber.isPatient()) {
      assertThat(List.of(own.ending, whole.ending)).as(told).containsOnly(Ending.COMPLETED);
    }
    if (own.ending == Ending.COMPLETED && subscriber.isPatient()) {
      assertThat(own.values).as("values emitted").hasValue(call.emits());
    }
    assertThat(Stream.of(own.error, whole.error, other.error).map(String::valueOf))
        .as(told)
        .noneMatch(error -> error.contains("No connection became free"));
    if (own.ending == Ending.COMPLETED && whole.ending == Ending.COMPLETED) {
      assertThat(stored).as(told).isEqualTo(call.after());
    } else if (!call.isAtomic()) {
      assertThat(stored.weight()).as(told).isEqualTo(stored.cells() - call.before().cells());
      if (own.error instanceof LoadFailedException load && subscriber != Consumption.RETRYING) {
        assertThat(stored.weight()).as(told).isEqualTo(load.done());
      }
    } else if (call.fails() || own.wasRefused() || whole.wasRefused()) {
      assertThat(stored).as(told).isEqualTo(call.before());
    } else {
      assertThat(stored).as(told).isIn(call.before(), call.after());
    }
  }

  private static Mono<Integer> anotherCaller(Database db) {
    return db.sql("select 1").as(Integer.class).one();
  }

  private static <T> T await(Mono<T> result) {
    return result.subscribeOn(Schedulers.parallel()).block(PATIENCE);
  }
}
