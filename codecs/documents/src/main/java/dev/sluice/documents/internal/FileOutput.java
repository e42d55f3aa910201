package dev.sluice.documents.internal;

import dev.sluice.error.SluiceException;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.WritableByteChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.UUID;
import java.util.concurrent.Callable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;

/** Writes a stream of buffers to a file, on a thread meant for blocking. */
public final class FileOutput {
  private FileOutput() {}

  /** A regular file is replaced only once its new content is whole. */
  public static Mono<Void> write(Flux<ByteBuffer> bytes, Path file) {
    return blocking(file, () -> Files.isRegularFile(file) ? file.toRealPath() : file)
        .flatMap(
            target ->
                Mono.usingWhen(
                    blocking(file, () -> draftOf(target)),
                    draft ->
                        writeInPlace(bytes, draft)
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

  private static Mono<Void> writeInPlace(Flux<ByteBuffer> bytes, Path file) {
    return Mono.usingWhen(
        blocking(
            file,
            () ->
                Channels.newChannel(
                    new BufferedOutputStream(Files.newOutputStream(file), 1 << 16))),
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
