package dev.sluice.webflux;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sluice.Store;
import dev.sluice.mapping.Binary;
import dev.sluice.spring.Downloads;
import org.jspecify.annotations.NullUnmarked;
import org.springframework.core.io.buffer.DataBuffer;
import org.springframework.http.HttpHeaders;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RequestHeader;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** A download whose file is replaced between its query and its read. */
@RestController
@NullUnmarked
record Replacing(Store<Files.Document, Long> documents) {
  @GetMapping("/files/{id}/replaced")
  Mono<ResponseEntity<Flux<DataBuffer>>> download(
      @PathVariable long id, @RequestParam String by, @RequestHeader HttpHeaders headers) {
    return documents
        .find(id)
        .delayUntil(
            file ->
                documents.update(
                    new Files.Document(id, file.name(), Binary.of(by.getBytes(UTF_8)))))
        .map(file -> Downloads.attachment(file.content(), file.name(), headers));
  }
}
