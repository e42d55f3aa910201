package dev.sluice.documents.tables;

import dev.sluice.mapping.Binary;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;

/** The bytes of a document, which an import may have to read more than once. */
public final class ImportSource implements AutoCloseable {
  private final Flux<ByteBuffer> repeatable;
  private final @Nullable Spool spool;
  private final LongConsumer progress;

  private ImportSource(Flux<ByteBuffer> repeatable, @Nullable Spool spool, LongConsumer progress) {
    this.repeatable = repeatable;
    this.spool = spool;
    this.progress = progress;
  }

  /** A file, which is read on a thread meant for blocking. */
  public static ImportSource of(Path file) {
    return new ImportSource(Binary.of(file).read(), null, bytes -> {});
  }

  /**
   * A stream, such as standard input, for one import. What must be read again is kept in a
   * temporary file until {@link #close}. The stream itself is left open.
   */
  public static ImportSource of(InputStream stream) {
    Spool spool = new Spool(stream);
    return new ImportSource(spool.read(true), spool, bytes -> {});
  }

  /** The same source, which tells the size of each piece that is read for its rows. */
  public ImportSource onProgress(LongConsumer listener) {
    return new ImportSource(repeatable, spool, listener);
  }

  /** Deletes the temporary file, if there is one. */
  @Override
  public void close() {
    if (spool != null) {
      spool.close();
    }
  }

  /** A pass that others will follow. */
  Flux<ByteBuffer> preview() {
    return repeatable;
  }

  /** The pass that gives the rows. Unless it is {@code repeated}, a stream's bytes are not kept. */
  Flux<ByteBuffer> read(boolean repeated) {
    return (spool == null || repeated ? repeatable : spool.read(false))
        .doOnNext(piece -> progress.accept(piece.remaining()));
  }
}
