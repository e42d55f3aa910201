package dev.sluice.benchmarks.growth;

import dev.sluice.Database;
import dev.sluice.Store;
import dev.sluice.mapping.Binary;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** Large values, by the KiB in one and by the number of small ones. */
final class Contents {
  private static final int KIB = 1024;

  record Scan(Long id, Binary content) {}

  private Contents() {}

  static List<Operation> on(Database db) {
    Tables tables = new Tables(db);
    Store<Scan, Long> scans = db.store(Scan.class, Long.class);
    IntFunction<Mono<?>> none = n -> tables.empty(Scan.class);
    IntFunction<Mono<Long>> insert =
        n -> scans.insert(new Scan(1L, noise(n))).map(scan -> scan.content().length() / KIB);
    IntFunction<Mono<Long>> insertAll =
        n -> scans.insertAll(Entry.keys(n).map(id -> new Scan(id, noise(1))));
    IntFunction<Mono<Long>> read =
        n ->
            scans
                .query()
                .all()
                .concatMap(scan -> scan.content().read())
                .reduce(0L, (bytes, piece) -> bytes + piece.remaining())
                .map(bytes -> bytes / KIB);
    return List.of(
        new Operation("one Binary in (KiB)", 2, none, insert),
        new Operation(
            "one Binary out (KiB)", 2, n -> tables.filled(insert.apply(n), Scan.class), read),
        new Operation("many Binary values in", 50, none, insertAll),
        new Operation(
            "many Binary values out",
            50,
            n -> tables.filled(insertAll.apply(n), Scan.class),
            read));
  }

  private static Binary noise(int kibs) {
    Random random = new Random(kibs);
    return Binary.of(
        Flux.range(0, kibs)
            .map(
                piece -> {
                  byte[] bytes = new byte[KIB];
                  random.nextBytes(bytes);
                  return ByteBuffer.wrap(bytes);
                }));
  }
}
