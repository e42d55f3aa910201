package dev.sluice.webflux;

import static org.springframework.http.MediaType.TEXT_PLAIN_VALUE;

import dev.sluice.Store;
import dev.sluice.codecs.Encodings;
import dev.sluice.error.NotFoundException;
import dev.sluice.mapping.Binary;
import dev.sluice.spring.Bodies;
import dev.sluice.spring.Downloads;
import java.net.URI;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;
import org.springframework.core.io.buffer.DataBuffer;
import org.springframework.http.HttpHeaders;
import org.springframework.http.ResponseEntity;
import org.springframework.http.server.reactive.ServerHttpRequest;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestHeader;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

// snippet: spring-files
/** Files of any size, which stream between the socket and the database. */
@RestController
@RequestMapping("/files")
record Files(Store<Files.Document, Long> documents) {
  record Document(@Nullable Long id, String name, Binary content) {}

  @PostMapping
  Mono<ResponseEntity<Void>> upload(@RequestParam String name, ServerHttpRequest request) {
    return documents
        .insert(new Document(null, name, Bodies.binary(request.getBody())))
        .map(stored -> ResponseEntity.created(URI.create("/files/" + stored.id())).build());
  }

  @GetMapping("/{id}")
  Mono<ResponseEntity<Flux<DataBuffer>>> download(
      @PathVariable long id, @RequestHeader HttpHeaders headers) {
    return find(id).map(file -> Downloads.attachment(file.content(), file.name(), headers));
  }

  @GetMapping(path = "/{id}/base64", produces = TEXT_PLAIN_VALUE)
  Flux<DataBuffer> base64(@PathVariable long id) {
    return Bodies.buffers(Encodings.base64().encode(content(id)));
  }

  @GetMapping(path = "/{id}/hex", produces = TEXT_PLAIN_VALUE)
  Flux<DataBuffer> hexDump(@PathVariable long id) {
    return Bodies.buffers(Encodings.canonicalHexDump().encode(content(id)));
  }

  private Flux<ByteBuffer> content(long id) {
    return find(id).flatMapMany(file -> file.content().read());
  }

  private Mono<Document> find(long id) {
    return documents
        .find(id)
        .switchIfEmpty(Mono.error(() -> new NotFoundException("There is no such file.")));
  }
}
// end snippet
