package dev.sluice.spring;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sluice.mapping.Binary;
import java.net.URLEncoder;
import java.nio.ByteBuffer;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.core.io.buffer.DataBuffer;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpMethod;
import org.springframework.http.HttpRange;
import org.springframework.http.HttpStatus;
import org.springframework.http.MediaType;
import org.springframework.http.ResponseEntity;
import org.springframework.web.filter.reactive.ServerWebExchangeContextFilter;
import reactor.core.publisher.Flux;

/** Responses that stream stored content. */
public final class Downloads {
  private Downloads() {}

  /**
   * Content as a file to save. A request for one byte range gets that range, or 416 if it lies past
   * the end. The whole is sent for several ranges, a malformed one, an {@code If-Range}, or content
   * of unknown length.
   *
   * <p>If stored content has been replaced by one of another length, the body fails before its
   * first byte. A {@code HEAD} reads no content in an application that uses the starter.
   *
   * @param name the file's name, in which any character is safe
   * @param request the request's headers
   */
  public static ResponseEntity<Flux<DataBuffer>> attachment(
      Binary content, String name, HttpHeaders request) {
    long length = content.length();
    if (length < 0) {
      return file(HttpStatus.OK, name).body(body(content.read()));
    }
    HttpRange range = onlyRange(request);
    if (range == null) {
      return file(HttpStatus.OK, name)
          .contentLength(length)
          .body(body(content.readSameLength(0, length)));
    }
    long first = range.getRangeStart(length);
    long last = range.getRangeEnd(length);
    if (first > last) {
      return ResponseEntity.status(HttpStatus.REQUESTED_RANGE_NOT_SATISFIABLE)
          .header(HttpHeaders.CONTENT_RANGE, "bytes */" + length)
          .build();
    }
    return file(HttpStatus.PARTIAL_CONTENT, name)
        .header(HttpHeaders.CONTENT_RANGE, "bytes " + first + "-" + last + "/" + length)
        .contentLength(last - first + 1)
        .body(body(content.readSameLength(first, last - first + 1)));
  }

  /** WebFlux answers a {@code HEAD} by reading the whole body and dropping it. */
  private static Flux<DataBuffer> body(Flux<ByteBuffer> content) {
    return Bodies.buffers(
        Flux.deferContextual(
            context ->
                ServerWebExchangeContextFilter.getExchange(context)
                        .filter(
                            exchange -> HttpMethod.HEAD.equals(exchange.getRequest().getMethod()))
                        .isPresent()
                    ? Flux.empty()
                    : content));
  }

  private static ResponseEntity.BodyBuilder file(HttpStatus status, String name) {
    String plain = name.replaceAll("[^\\w .()-]", "_");
    String exact = URLEncoder.encode(name, UTF_8).replace("+", "%20").replace("*", "%2A");
    return ResponseEntity.status(status)
        .contentType(MediaType.APPLICATION_OCTET_STREAM)
        .header(HttpHeaders.ACCEPT_RANGES, "bytes")
        .header(
            HttpHeaders.CONTENT_DISPOSITION,
            "attachment; filename=\"" + plain + "\"; filename*=UTF-8''" + exact);
  }

  private static @Nullable HttpRange onlyRange(HttpHeaders request) {
    try {
      List<HttpRange> ranges = request.getRange();
      return ranges.size() == 1 && !request.containsHeader(HttpHeaders.IF_RANGE)
          ? ranges.get(0)
          : null;
    } catch (IllegalArgumentException malformed) {
      return null;
    }
  }
}
