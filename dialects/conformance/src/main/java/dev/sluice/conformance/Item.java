package dev.sluice.conformance;

import reactor.core.publisher.Flux;

/** The plain row that most tests use. */
record Item(Long id, String name, Integer amount) {
  static Item of(long id) {
    return new Item(id, "item " + id, (int) id);
  }

  /** The items from 1 to {@code count}. */
  static Flux<Item> upTo(int count) {
    return Flux.range(1, count).map(Item::of);
  }

  Item named(String other) {
    return new Item(id, other, amount);
  }
}
