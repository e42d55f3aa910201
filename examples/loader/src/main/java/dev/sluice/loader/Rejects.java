package dev.sluice.loader;

import dev.sluice.documents.JsonLines;
import dev.sluice.documents.tables.RefusedRecord;
import dev.sluice.error.InvalidInputException;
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

/** The file of refused records, as JSON Lines. Each is written at once, to outlast a crash. */
final class Rejects implements AutoCloseable {
  /** One that could not be read has its line; one that the database refused has its position. */
  record Reject(@Nullable Long line, @Nullable Long position, String reason, String record) {}

  private final JsonLines<Reject> format = JsonLines.of(Reject.class);
  private final WritableByteChannel file;
  private final long limit;
  private final Set<Reject> listed = ConcurrentHashMap.newKeySet();
  private final AtomicLong count = new AtomicLong();

  /**
   * A load that {@code resumes} reads its file from the start, and lists no record a second time.
   */
  Rejects(Path path, long limit, boolean resumes) throws IOException {
    if (resumes && Files.exists(path)) {
      format.onBadRecord(torn -> {}).read(path).doOnNext(listed::add).blockLast();
    }
    this.limit = limit;
    this.file =
        Channels.newChannel(
            Files.newOutputStream(path, StandardOpenOption.CREATE, StandardOpenOption.APPEND));
  }

  long count() {
    return count.get();
  }

  @Override
  public void close() throws IOException {
    file.close();
  }

  void add(RefusedRecord refused) {
    Reject reject =
        new Reject(
            refused.line(), refused.position(), Messages.explain(refused.reason()), refused.text());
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
