package dev.sluice.webflux;

import static org.springframework.http.MediaType.APPLICATION_NDJSON_VALUE;

import dev.sluice.Store;
import dev.sluice.documents.Csv;
import dev.sluice.documents.JsonLines;
import dev.sluice.error.DuplicateKeyException;
import dev.sluice.error.InvalidInputException;
import dev.sluice.error.LoadFailedException;
import dev.sluice.spring.Bodies;
import dev.sluice.write.LoadOptions;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.Map;
import org.springframework.core.io.buffer.DataBuffer;
import org.springframework.http.server.reactive.ServerHttpResponse;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RestController;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** All products at once, in and out, in constant memory. */
@RestController
@RequestMapping("/catalogue")
record Catalogue(Store<Product, Long> products) {
  record Line(String sku, String name, BigDecimal price) {
    Product product() {
      return new Product(null, sku, name, price, null);
    }
  }

  /** The rows before a bad one are committed; this lets the error overtake the news of that. */
  private static final Duration HEAD_START = Duration.ofMillis(100);

  @GetMapping(produces = APPLICATION_NDJSON_VALUE)
  Flux<DataBuffer> export() {
    return Bodies.buffers(JsonLines.of(Product.class).write(products.query().all()));
  }

  /** Once progress has been sent the status cannot change, so a failure is then the last line. */
  @PostMapping(consumes = "text/csv", produces = APPLICATION_NDJSON_VALUE)
  Flux<Object> load(@RequestBody Flux<DataBuffer> csv, ServerHttpResponse response) {
    Flux<Product> rows = Csv.of(Line.class).read(Bodies.bytes(csv)).map(Line::product);
    return Flux.<Object>from(products.load(rows, LoadOptions.insert()).delayElements(HEAD_START))
        .onErrorResume(
            LoadFailedException.class, e -> response.isCommitted() ? lastLine(e) : Mono.error(e));
  }

  /** Only bad input keeps its own message: the others name tables and servers. */
  private static Mono<Object> lastLine(LoadFailedException failure) {
    Throwable cause = failure.getCause();
    String error =
        cause instanceof InvalidInputException
            ? String.valueOf(cause.getMessage())
            : cause instanceof DuplicateKeyException
                ? "A later row repeats an SKU."
                : "The rest could not be stored.";
    return Mono.just(Map.of("done", failure.done(), "error", error));
  }
}
