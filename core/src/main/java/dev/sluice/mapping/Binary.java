package dev.sluice.mapping;

import dev.sluice.error.InvalidInputException;
import dev.sluice.error.NotFoundException;
import dev.sluice.error.StaleException;
import dev.sluice.seal.Seal;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Publisher;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;

/**
 * Binary content of any size, as a property. Make one from a stream, a file or bytes to write it. A
 * query gives a handle, and leaves the content in the database until it is read.
 */
public final class Binary {
  private static final int PIECE = 64 * 1024;

  /** Where content comes from. Sources that are equal give the same content. */
  public interface Source {
    /** The length in bytes, or -1 if it is not known before reading. */
    long length();

    /**
     * The length if it can be found without reading, so that too much is refused early; else empty.
     */
    default Mono<Long> expectedLength() {
      return Mono.just(length()).filter(length -> length >= 0);
    }

    /** Up to {@code length} bytes from {@code offset} on. */
    Flux<ByteBuffer> read(long offset, long length);

    /**
     * As {@link #read}, but fails if the content is no longer of its {@link #length}. This default
     * notices only content that ends too soon, and only then.
     */
    default Flux<ByteBuffer> readSameLength(long offset, long length) {
      AtomicLong owed = new AtomicLong(Math.min(length, length() - offset));
      return read(offset, length)
          .doOnNext(piece -> owed.addAndGet(-piece.remaining()))
          .concatWith(
              Mono.defer(
                  () ->
                      owed.get() > 0
                          ? Mono.error(
                              new StaleException("The content is shorter than its source said."))
                          : Mono.empty()));
    }
  }

  private final Source source;

  private Binary(Source source) {
    this.source = source;
  }

  /**
   * Content of unknown length. Each write or read subscribes once, and leaves the buffers as they
   * are.
   */
  public static Binary of(Publisher<ByteBuffer> content) {
    return new Binary(new Streamed(content));
  }

  /**
   * The content of a file, which is opened only when it is read, on a thread meant for blocking.
   * One that cannot be read is an {@link InvalidInputException}.
   */
  public static Binary of(Path file) {
    return new Binary(new InFile(file));
  }

  /** These bytes, which are not copied. */
  public static Binary of(byte[] bytes) {
    return new Binary(new InMemory(ByteBuffer.wrap(bytes).asReadOnlyBuffer()));
  }

  /** Content from a source of your own. */
  public static Binary from(Source source) {
    return new Binary(source);
  }

  /** Where the content comes from. */
  public Source source() {
    return source;
  }

  /**
   * The length in bytes; for a handle, as of its query. It is -1 for a stream or file not yet
   * stored.
   */
  public long length() {
    return source.length();
  }

  /**
   * The whole content. For a handle, each subscription sees one version of the value, the one
   * stored at that time; a row that has gone is a {@link NotFoundException}. Cancelling stops the
   * server's work.
   */
  public Flux<ByteBuffer> read() {
    return read(0, Long.MAX_VALUE);
  }

  /** As {@link #read()}, for a range. The part of a range that lies past the end is left out. */
  public Flux<ByteBuffer> read(long offset, long length) {
    return range(offset, length, source::read);
  }

  /**
   * As {@link #read(long, long)}, for a caller that relies on {@link #length()}. If a handle's
   * content has been replaced by one of another length, it is a {@link StaleException} before the
   * first byte.
   */
  public Flux<ByteBuffer> readSameLength(long offset, long length) {
    return range(offset, length, source::readSameLength);
  }

  private static Flux<ByteBuffer> range(
      long offset, long length, BiFunction<Long, Long, Flux<ByteBuffer>> read) {
    if (offset < 0 || length < 0) {
      throw new IllegalArgumentException("The offset and length of a range must not be negative.");
    }
    return Seal.result(
        Flux.defer(() -> read.apply(offset, Math.min(length, Long.MAX_VALUE - offset))));
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Binary binary && source.equals(binary.source);
  }

  @Override
  public int hashCode() {
    return source.hashCode();
  }

  @Override
  public String toString() {
    return length() < 0 ? "Binary[unknown length]" : "Binary[" + length() + " bytes]";
  }

  /** The part of a buffer that lies in a range, which may start before it. */
  private static ByteBuffer within(ByteBuffer buffer, long from, long to) {
    int start = (int) Math.max(0, Math.min(from, buffer.remaining()));
    int end = (int) Math.max(start, Math.min(to, buffer.remaining()));
    return buffer.slice(buffer.position() + start, end - start);
  }

  private record InMemory(ByteBuffer bytes) implements Source {
    @Override
    public long length() {
      return bytes.remaining();
    }

    @Override
    public Flux<ByteBuffer> read(long offset, long length) {
      return Flux.just(within(bytes, offset, offset + length)).filter(ByteBuffer::hasRemaining);
    }
  }

  private record Streamed(Publisher<ByteBuffer> content) implements Source {
    @Override
    public long length() {
      return -1;
    }

    @Override
    public Flux<ByteBuffer> read(long offset, long length) {
      AtomicLong seen = new AtomicLong();
      return Flux.from(content)
          .handle(
              (buffer, sink) -> {
                long start = seen.getAndAdd(buffer.remaining());
                ByteBuffer part = within(buffer, offset - start, offset + length - start);
                if (part.hasRemaining()) {
                  sink.next(part);
                }
                if (seen.get() >= offset + length) {
                  sink.complete();
                }
              });
    }
  }

  private record InFile(Path file) implements Source {
    @Override
    public long length() {
      return -1;
    }

    @Override
    public Mono<Long> expectedLength() {
      return Mono.fromCallable(() -> Files.size(file))
          .subscribeOn(Schedulers.boundedElastic())
          .onErrorComplete();
    }

    @Override
    public Flux<ByteBuffer> read(long offset, long length) {
      return Flux.using(
              () -> FileChannel.open(file), channel -> pieces(channel, offset, offset + length))
          .subscribeOn(Schedulers.boundedElastic())
          .onErrorMap(IOException.class, this::unreadable);
    }

    /** A message about input may be shown to a client, so only the cause has the whole path. */
    private InvalidInputException unreadable(IOException cause) {
      return new InvalidInputException(
          "Cannot read the file %s (%s). Check that it exists and may be read."
              .formatted(file.getFileName(), cause.getClass().getSimpleName()),
          cause);
    }

    private static Flux<ByteBuffer> pieces(FileChannel channel, long from, long to) {
      return Flux.generate(
          () -> from,
          (position, sink) -> {
            ByteBuffer piece = ByteBuffer.allocate((int) Math.min(PIECE, to - position));
            try {
              if (channel.read(piece, position) > 0) {
                sink.next(piece.flip().slice());
              } else {
                sink.complete();
              }
            } catch (IOException e) {
              sink.error(e);
            }
            return position + piece.limit();
          });
    }
  }
}
