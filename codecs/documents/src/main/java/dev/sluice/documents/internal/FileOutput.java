package dev.sluice.documents.internal;

import dev.sluice.error.SluiceException;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.WritableByteChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;

/** Writes a stream of buffers to a file, on a thread meant for blocking. */
public final class FileOutput {
  private FileOutput() {}

  public static Mono<Void> write(Flux<ByteBuffer> bytes, Path file) {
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
