package dev.sluice.spring.repository;

import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** The steps around a write and after a read. As they are here, they change nothing. */
class Callbacks<T> {
  /**
   * An object on its way to the database.
   *
   * @param object what the caller is to be given
   * @param row what is written, which differs if a callback has edited the row
   */
  record Outgoing<T>(T object, T row, boolean isNew) {}

  boolean watchesWrites() {
    return false;
  }

  Mono<Outgoing<T>> beforeSave(T object, boolean isNew) {
    return Mono.just(new Outgoing<>(object, object, isNew));
  }

  Mono<T> afterSave(T object) {
    return Mono.just(object);
  }

  Flux<T> afterRead(Flux<T> objects) {
    return objects;
  }

  Mono<T> afterRead(Mono<T> object) {
    return object;
  }
}
