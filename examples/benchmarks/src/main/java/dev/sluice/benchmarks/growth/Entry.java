package dev.sluice.benchmarks.growth;

import dev.sluice.mapping.Index;
import dev.sluice.mapping.Unique;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;

/** A flat row, with an alternate key and an indexed column that is null in one row of four. */
@Index("place")
record Entry(@Nullable Long id, @Unique String code, int amount, @Nullable Integer place) {
  static Entry of(long id) {
    return new Entry(id, "code " + id, 1, id % 4 == 0 ? null : (int) (id * 7919 % 1_000_003));
  }

  /** The keys from 1 to {@code count}. */
  static Flux<Long> keys(int count) {
    return Flux.range(1, count).map(Long::valueOf);
  }

  static Flux<Entry> upTo(int count) {
    return keys(count).map(Entry::of);
  }

  Entry keyed(@Nullable Long other) {
    return new Entry(other, code, amount, place);
  }

  Entry changed() {
    return new Entry(id, code, amount + 1, place);
  }
}
