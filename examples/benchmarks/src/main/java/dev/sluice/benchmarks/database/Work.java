package dev.sluice.benchmarks.database;

import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.reactivestreams.Publisher;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** The input of one run, either objects or keys, and where the objects that it reads go. */
record Work<T>(List<T> rows, List<Long> keys, Received read) {
  static <E> List<List<E>> chunks(List<E> all, int size) {
    return IntStream.iterate(0, from -> from < all.size(), from -> from + size)
        .mapToObj(from -> all.subList(from, Math.min(all.size(), from + size)))
        .toList();
  }

  /** Looks up each key, with so many calls under way at once. */
  void findEach(int callers, Function<Long, Mono<T>> find) {
    await(
        Flux.fromIterable(keys)
            .flatMap(key -> find.apply(key).doOnNext(row -> read.add(key, row)), callers));
  }

  void readAll(Flux<T> objects) {
    await(objects.doOnNext(read::add));
  }

  static void await(Publisher<?> work) {
    Flux.from(work).then().block(Call.LIMIT);
  }
}
