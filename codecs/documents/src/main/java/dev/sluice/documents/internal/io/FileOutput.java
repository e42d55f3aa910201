package dev.sluice.documents.internal.io;

import dev.sluice.error.SluiceException;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.WritableByteChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.UUID;
import java.util.concurrent.Callable;
import java.util.zip.GZIPOutputStream;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;

/** Writes a stream of buffers to a file, on a thread meant for blocking. */
public final class FileOutput {
  private static final int BUFFER = 1 << 16;

  private FileOutput() {}

  /** A regular file is replaced only once its new content is whole. */
  public static Mono<Void> write(Flux<ByteBuffer> bytes, Path file) {
    return blocking(file, () -> Files.isRegularFile(file) ? file.toRealPath() : file)
        .flatMap(
            target ->
                Mono.usingWhen(
                    blocking(file, () -> draftOf(target)),
                    draft ->
                        writeInPlace(bytes, draft, file.toString().matches("(?is).*\\.gz"))
                            .then(
                                blocking(
                                    file,
                                    () ->
                                        draft.equals(target)
                                            ? target
                                            : Files.move(
                                                draft, target, StandardCopyOption.ATOMIC_MOVE))),
                    draft ->
                        blocking(file, () -> !draft.equals(target) && Files.deleteIfExists(draft))))
        .then();
  }

  /** A new file beside the target, with its permissions. A device or a pipe is its own draft. */
  private static Path draftOf(Path target) throws IOException {
    if (Files.exists(target) && !Files.isRegularFile(target)) {
      return target;
    }
    Path draft = Files.createFile(target.resolveSibling("." + UUID.randomUUID() + ".part"));
    if (Files.exists(target)
        && target.getFileSystem().supportedFileAttributeViews().contains("posix")) {
      Files.setPosixFilePermissions(draft, Files.getPosixFilePermissions(target));
    }
    return draft;
  }

  private static Mono<Void> writeInPlace(Flux<ByteBuffer> bytes, Path file, boolean gzip) {
    return Mono.usingWhen(
        blocking(
            file,
            () -> {
              OutputStream out = Files.newOutputStream(file);
              return Channels.newChannel(
                  new BufferedOutputStream(gzip ? new GZIPOutputStream(out, BUFFER) : out, BUFFER));
            }),
        channel ->
            bytes
                .publishOn(Schedulers.boundedElastic(), 64)
                .doOnNext(buffer -> append(channel, buffer, file))
                .then(),
        channel ->
            blocking(
                file,
                () -> {
                  channel.close();
                  return file;
                }));
  }

  private static void append(WritableByteChannel channel, ByteBuffer buffer, Path file) {
    try {
      channel.write(buffer);
    } catch (IOException e) {
      throw failure(file, e);
    }
  }

  private static <R> Mono<R> blocking(Path file, Callable<R> work) {
    return Mono.fromCallable(work)
        .subscribeOn(Schedulers.boundedElastic())
        .onErrorMap(IOException.class, e -> failure(file, e));
  }

  private static SluiceException failure(Path file, IOException cause) {
    return new SluiceException("Cannot write " + file + ": " + cause, cause);
  }
}
