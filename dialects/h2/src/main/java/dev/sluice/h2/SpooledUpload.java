package dev.sluice.h2;

import static java.util.Objects.requireNonNull;

import dev.sluice.dialect.Upload;
import dev.sluice.error.SluiceException;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;

/**
 * Collects a large value in a temporary file. H2 takes content only by reading a stream while it
 * holds the connection, which the caller's source may itself need.
 */
final class SpooledUpload implements Upload {
  private @Nullable Path file;
  private boolean discarded;

  @Override
  public long limit() {
    return Long.MAX_VALUE;
  }

  @Override
  public Mono<Void> append(byte[] piece) {
    return H2Threads.call(() -> write(piece))
        .onErrorMap(
            IOException.class,
            e -> new SluiceException("A Binary cannot be written to the temporary folder: " + e, e))
        .then();
  }

  @Override
  public Mono<Void> discard() {
    return H2Threads.call(this::delete)
        .onErrorMap(
            IOException.class,
            e ->
                new SluiceException("Discarding an upload left its temporary file behind: " + e, e))
        .then();
  }

  synchronized Path file() {
    return requireNonNull(file);
  }

  <R> R read(Function<InputStream, R> reader) {
    try (InputStream content = Files.newInputStream(file())) {
      return reader.apply(content);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private synchronized Path write(byte[] piece) throws IOException {
    if (discarded) {
      throw new IOException("the upload was given up");
    } else if (file == null) {
      file = Files.createTempFile("sluice-upload", null);
    }
    return Files.write(file, piece, StandardOpenOption.APPEND);
  }

  private synchronized boolean delete() throws IOException {
    discarded = true;
    return file != null && Files.deleteIfExists(file);
  }
}
