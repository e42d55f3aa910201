package dev.sluice.conformance;

import static dev.sluice.query.Field.field;

import dev.sluice.Database;
import dev.sluice.Store;
import dev.sluice.mapping.Binary;
import dev.sluice.write.LoadOptions;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.function.IntFunction;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** A program whose rows together hold more content than a {@link ChildJvm} has memory. */
final class HeavyRows {
  private static final int SIZE = 100_000;

  record Heavy(Long id, String name, Binary content) {}

  record Keyless(Binary content) {}

  private HeavyRows() {}

  /** Takes a URL, and prints how many rows each way of writing or reading dealt with. */
  public static void main(String[] args) {
    try (Database db = Database.connect(args[0])) {
      db.schema().create(Heavy.class).block();
      Store<Heavy, Long> store = db.store(Heavy.class, Long.class);
      Flux<Heavy> arrays = rows(1000, "a", i -> Binary.of(new byte[SIZE]));
      Flux<Heavy> streams = rows(800, "a", i -> Binary.of(Mono.just(ByteBuffer.allocate(SIZE))));
      Flux<Heavy> unstorable = rows(1000, "\ud800", i -> Binary.of(new byte[SIZE]));
      LoadOptions<Heavy> patient = LoadOptions.<Heavy>upsert().commitAfter(Duration.ofHours(1));
      print("arrays", store.load(arrays, patient).blockLast().committed());
      print("keyless", db.sql("select content from heavy").as(Keyless.class).all().count().block());
      print("unwritten", store.only(field(Heavy::name)).updateAll(arrays).block());
      print("deleted", store.deleteAll(arrays).block());
      print("streams", store.load(streams, patient).blockLast().committed());
      print(
          "rejected",
          store
              .load(unstorable, patient.rejectUpTo(1000, row -> Mono.empty()))
              .blockLast()
              .rejected());
      // These never reach the database, as an embedded one would buffer them in this heap too.
      Flux<Heavy> large = rows(24, "\ud800", i -> Binary.of(new byte[30 * SIZE]));
      LoadOptions<Heavy> slow = patient.rejectUpTo(24, row -> Mono.delay(Duration.ofMillis(10)));
      print("large", store.load(large, slow).blockLast().rejected());
    }
  }

  private static Flux<Heavy> rows(int count, String name, IntFunction<Binary> content) {
    return Flux.range(0, count).map(i -> new Heavy((long) i, name, content.apply(i)));
  }

  private static void print(String way, long rows) {
    System.out.println(way + ": " + rows);
  }
}
