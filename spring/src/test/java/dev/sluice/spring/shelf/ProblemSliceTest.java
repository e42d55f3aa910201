package dev.sluice.spring.shelf;

import dev.sluice.error.NotFoundException;
import dev.sluice.error.StaleException;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.webflux.test.autoconfigure.WebFluxTest;
import org.springframework.dao.OptimisticLockingFailureException;
import org.springframework.test.context.ContextConfiguration;
import org.springframework.test.web.reactive.server.WebTestClient;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;
import reactor.core.publisher.Mono;

@WebFluxTest
@ContextConfiguration(classes = ProblemSliceTest.Failing.class)
class ProblemSliceTest {
  @RestController
  static class Failing {
    @GetMapping("/store")
    Mono<String> store() {
      return Mono.error(new NotFoundException("gone"));
    }

    @GetMapping("/repository")
    Mono<String> repository() {
      return Mono.error(new OptimisticLockingFailureException("old", new StaleException("old")));
    }
  }

  @Test
  void problemResponsesWorkInTheWebSlice(@Autowired WebTestClient client) {
    client
        .get()
        .uri("/store")
        .exchange()
        .expectStatus()
        .isNotFound()
        .expectHeader()
        .contentType("application/problem+json");
    client.get().uri("/repository").exchange().expectStatus().isEqualTo(409);
  }
}
