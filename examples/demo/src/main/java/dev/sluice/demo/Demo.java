package dev.sluice.demo;

import static dev.sluice.query.Field.field;

import dev.sluice.Database;
import dev.sluice.Store;
import dev.sluice.codecs.Encodings;
import dev.sluice.mapping.Binary;
import dev.sluice.mapping.Table;
import dev.sluice.query.Condition;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.util.List;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** Loads every time-zone transition that the JDK knows, works on them, and dumps a binary file. */
public final class Demo {
  @Table("demo_transition")
  record Transition(@Nullable Long id, String zone, Instant at, Duration shift, boolean summer) {
    Transition inSummer() {
      return new Transition(id, zone, at, shift, true);
    }
  }

  @Table("demo_file")
  record Upload(Long id, String name, Binary content) {}

  record Tally(String zone, long changes) {}

  private Demo() {}

  /** Runs on the R2DBC URL given. */
  public static void main(String[] args) {
    try (Database db = Database.connect(args[0])) {
      Store<Transition, Long> transitions = db.store(Transition.class, Long.class);
      db.schema().create(Transition.class, Upload.class).block();
      transitions.where(Condition.everyRow()).delete().block();

      timed("inserted", transitions.insertAll(Flux.fromIterable(allTransitions())));
      timed("read", transitions.query().all().count());

      Flux<Transition> forward =
          transitions.where(field(Transition::shift).eq(Duration.ofHours(1))).all();
      timed("updated", transitions.updateAll(forward.map(Transition::inSummer)));

      Flux<Long> early = transitions.where(field(Transition::at).lt(Instant.EPOCH)).keys();
      timed("deleted", transitions.deleteByKeys(early));

      System.out.println("\nThe zones with most changes since 1970:");
      db.sql(
              "select zone, count(*) changes from demo_transition group by zone order by 2 desc, 1 limit :top")
          .bind("top", 3)
          .as(Tally.class)
          .all()
          .doOnNext(tally -> System.out.printf("%,6d %s%n", tally.changes(), tally.zone()))
          .blockLast();

      Store<Upload, Long> uploads = db.store(Upload.class, Long.class);
      Path file = Path.of(System.getProperty("java.home"), "lib", "jrt-fs.jar");
      uploads
          .upsert(new Upload(1L, file.getFileName().toString(), Binary.of(file)))
          .doOnNext(
              stored ->
                  System.out.printf(
                      "%nStored %s, %,d bytes. It starts:%n",
                      stored.name(), stored.content().length()))
          .map(stored -> stored.content().read(0, 48))
          .flatMapMany(
              start ->
                  Flux.concat(
                      Encodings.base64().encodeToLines(start),
                      Encodings.hexDump().encodeToLines(start)))
          .doOnNext(System.out::println)
          .blockLast();
    }
  }

  private static List<Transition> allTransitions() {
    return ZoneId.getAvailableZoneIds().stream()
        .flatMap(
            zone ->
                ZoneId.of(zone).getRules().getTransitions().stream()
                    .map(
                        change ->
                            new Transition(
                                null, zone, change.getInstant(), change.getDuration(), false)))
        .toList();
  }

  private static void timed(String verb, Mono<Long> rows) {
    rows.timed()
        .doOnNext(
            run ->
                System.out.printf(
                    "%-8s %,7d rows, %,9.0f rows/s%n",
                    verb, run.get(), run.get() * 1e9 / run.elapsed().toNanos()))
        .block();
  }
}
