package dev.sluice.library;

import reactor.core.publisher.Mono;

class GreetingImpl implements Greeting {
  @Override
  public Mono<String> greet() {
    return Mono.just("Welcome");
  }
}
