package dev.sluice.webflux;

import java.net.URI;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpMethod;
import org.springframework.http.MediaType;
import org.springframework.http.client.reactive.ReactorClientHttpConnector;
import org.springframework.web.reactive.function.client.WebClient;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.netty.http.client.HttpClient;
import reactor.netty.resources.ConnectionProvider;

/** Clients that each create, read, list, update and delete, over and over. */
record Crowd(URI shop) {
  /** How often each method met each status. A broken connection is an exception. */
  Map<String, Integer> visit(int connections, Duration duration) {
    ConnectionProvider sockets = ConnectionProvider.create("crowd", connections);
    WebClient web =
        WebClient.builder()
            .baseUrl(shop.toString())
            .clientConnector(new ReactorClientHttpConnector(HttpClient.create(sockets)))
            .build();
    Map<String, Integer> tally = new ConcurrentHashMap<>();
    long end = System.nanoTime() + duration.toNanos();
    try {
      Flux.range(0, connections)
          .flatMap(
              n -> new Visitor(web, "V" + n, tally).round().repeat(() -> System.nanoTime() < end),
              connections)
          .blockLast(duration.plusMinutes(1));
    } finally {
      sockets.dispose();
    }
    return tally;
  }

  private record Visitor(WebClient web, String sku, Map<String, Integer> tally) {
    Mono<HttpHeaders> round() {
      return call(HttpMethod.POST, "/products")
          .map(created -> created.getFirst(HttpHeaders.LOCATION))
          .flatMap(
              path ->
                  call(HttpMethod.GET, path)
                      .then(call(HttpMethod.GET, "/products?size=100"))
                      .then(call(HttpMethod.PUT, path))
                      .then(call(HttpMethod.DELETE, path)));
    }

    private Mono<HttpHeaders> call(HttpMethod method, String path) {
      WebClient.RequestBodySpec request = web.method(method).uri(path);
      if (method.equals(HttpMethod.POST) || method.equals(HttpMethod.PUT)) {
        request
            .header(HttpHeaders.IF_MATCH, "\"0\"")
            .contentType(MediaType.APPLICATION_JSON)
            .bodyValue(Map.of("sku", sku, "name", "Tea", "price", 1));
      }
      return request.exchangeToMono(
          response -> {
            tally.merge(method + " " + response.statusCode().value(), 1, Integer::sum);
            return response.releaseBody().thenReturn(response.headers().asHttpHeaders());
          });
    }
  }
}
