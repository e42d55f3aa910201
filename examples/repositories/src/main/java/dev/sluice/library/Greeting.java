package dev.sluice.library;

import reactor.core.publisher.Mono;

/** A fragment of a repository. */
interface Greeting {
  Mono<String> greet();
}
