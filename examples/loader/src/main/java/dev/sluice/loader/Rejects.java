package dev.sluice.loader;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import dev.sluice.documents.BadRecord;
import dev.sluice.documents.JsonLines;
import dev.sluice.error.InvalidInputException;
import dev.sluice.mapping.Mappings;
import dev.sluice.write.Rejected;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.Channels;
import java.nio.channels.WritableByteChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;

/** The file of refused records, as JSON Lines. Each is written at once, to outlast a crash. */
final class Rejects implements AutoCloseable {
  /** One that could not be read has its line; one that the database refused has its position. */
  record Reject(@Nullable Long line, @Nullable Long position, String reason, String record) {}

  private final JsonLines<Reject> format = JsonLines.of(Reject.class);
  private final JsonLines<Object[]> rows;
  private final WritableByteChannel file;
  private final long limit;
  private final Set<Reject> listed = ConcurrentHashMap.newKeySet();
  private final AtomicLong count = new AtomicLong();

  /**
   * A load that {@code resumes} reads its file from the start, and lists no record a second time.
   */
  Rejects(Path path, long limit, Mappings mappings, boolean resumes) throws IOException {
    if (resumes && Files.exists(path)) {
      format.onBadRecord(torn -> {}).read(path).doOnNext(listed::add).blockLast();
    }
    this.rows = JsonLines.of(Object[].class, mappings);
    this.limit = limit;
    this.file =
        Channels.newChannel(
            Files.newOutputStream(path, StandardOpenOption.CREATE, StandardOpenOption.APPEND));
  }

  void unreadable(BadRecord bad) {
    add(new Reject(bad.reason().line(), null, Loader.explain(bad.reason()), bad.text()));
  }

  Mono<?> refused(Rejected<Object[]> row) {
    return rows.write(Mono.just(row.object()))
        .map(UTF_8::decode)
        .collect(joining())
        .publishOn(Schedulers.boundedElastic())
        .doOnNext(
            json ->
                add(
                    new Reject(
                        null, row.position() + 1, Loader.explain(row.reason()), json.strip())));
  }

  long count() {
    return count.get();
  }

  @Override
  public void close() throws IOException {
    file.close();
  }

  private void add(Reject reject) {
    if (count.incrementAndGet() > limit) {
      throw new InvalidInputException(
          "More records were refused than --max-rejects allows. The last: " + reject.reason);
    } else if (listed.contains(reject)) {
      return;
    }
    try {
      // A Reject has no stream in it, so its line is ready as soon as it is asked for.
      file.write(format.write(Mono.just(reject)).single().toFuture().join());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
