package dev.sluice.webflux;

import static org.springframework.http.HttpHeaders.IF_MATCH;

import dev.sluice.Store;
import dev.sluice.error.InvalidInputException;
import dev.sluice.error.NotFoundException;
import dev.sluice.query.Field;
import dev.sluice.query.Order;
import dev.sluice.read.Page;
import dev.sluice.read.Query;
import java.net.URI;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.PutMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestHeader;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;
import reactor.core.publisher.Mono;

/** Products one at a time, guarded by their version, and in pages. */
@RestController
@RequestMapping("/products")
record Products(Store<Product, Long> products) {
  @GetMapping("/{id}")
  Mono<ResponseEntity<Product>> read(@PathVariable long id) {
    return products.find(id).switchIfEmpty(missing()).map(Products::tagged);
  }

  @PutMapping("/{id}")
  Mono<ResponseEntity<Product>> update(
      @PathVariable long id, @RequestHeader(IF_MATCH) String tag, @RequestBody Product product) {
    return products.update(product.as(id, version(tag))).map(Products::tagged);
  }

  @PostMapping
  Mono<ResponseEntity<Product>> create(@RequestBody Product product) {
    return products.insert(product.as(null, null)).map(Products::created);
  }

  @DeleteMapping("/{id}")
  @ResponseStatus(HttpStatus.NO_CONTENT)
  Mono<Void> delete(@PathVariable long id) {
    return products.deleteByKey(id).flatMap(deleted -> deleted ? Mono.empty() : missing());
  }

  /** Every other parameter is a property and the value that it must have. */
  @GetMapping
  Mono<Page<Product>> list(
      @RequestParam(defaultValue = "id") String sort,
      @RequestParam(defaultValue = "50") int size,
      @RequestParam @Nullable String page,
      @RequestParam Map<String, String> parameters) {
    Map<String, String> filter = new HashMap<>(parameters);
    filter.keySet().removeAll(Set.of("sort", "size", "page"));
    Query<Product, Long> matches = filter.isEmpty() ? products.query() : products.where(filter);
    return matches.orderBy(order(sort)).page(Math.max(1, Math.min(size, 500)), page);
  }

  private static Order<Product> order(String sort) {
    return sort.startsWith("-")
        ? Field.<Product>named(sort.substring(1)).desc()
        : Field.<Product>named(sort).asc();
  }

  private static long version(String tag) {
    if (!tag.matches("\"\\d{1,18}\"")) {
      throw new InvalidInputException("If-Match must be the ETag that the product was read with.");
    }
    return Long.parseLong(tag.replace("\"", ""));
  }

  private static ResponseEntity<Product> tagged(Product product) {
    return ResponseEntity.ok().eTag(String.valueOf(product.version())).body(product);
  }

  private static ResponseEntity<Product> created(Product product) {
    return ResponseEntity.created(URI.create("/products/" + product.id()))
        .eTag(String.valueOf(product.version()))
        .body(product);
  }

  private static <R> Mono<R> missing() {
    return Mono.error(() -> new NotFoundException("There is no such product."));
  }
}
