package dev.sluice.documents;

import dev.sluice.documents.internal.io.FileOutput;
import dev.sluice.mapping.Binary;
import dev.sluice.seal.Seal;
import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import org.reactivestreams.Publisher;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/**
 * A text format with one record for each object. A format is immutable and safe to share.
 *
 * @param <T> the mapped class
 */
public interface RecordFormat<T> {
  /**
   * The objects of a document, parsed as demand allows; the buffers are left as they are. A fault
   * is a {@link DocumentException}, which follows the objects that came before it. Bytes that start
   * as gzip does are inflated.
   */
  Flux<T> read(Publisher<? extends ByteBuffer> bytes);

  /** As {@link #read(Publisher)}, for a file, which is read on a thread meant for blocking. */
  default Flux<T> read(Path file) {
    return read(Binary.of(file).read());
  }

  /**
   * The names of the properties that a document has, in the order of the mapping. It reads as much
   * of the document as that takes, and converts no value. A malformed record is a {@link
   * DocumentException}; with {@link #onBadRecord} it is passed over, and the handler is not called.
   */
  Mono<List<String>> propertiesIn(Publisher<? extends ByteBuffer> bytes);

  /**
   * The document's own names for its fields, in order of first appearance, whether or not the
   * mapping knows them. It reads the header of a CSV document and all of any other, and treats
   * faults as {@link #propertiesIn} does. A format that does not override it gives an error.
   */
  default Mono<List<String>> fieldsIn(Publisher<? extends ByteBuffer> bytes) {
    return Mono.error(
        new UnsupportedOperationException(getClass().getName() + " cannot list its fields."));
  }

  /** Those of {@link #fieldsIn} that no property reads. */
  default Mono<List<String>> unknownFieldsIn(Publisher<? extends ByteBuffer> bytes) {
    return Mono.error(
        new UnsupportedOperationException(getClass().getName() + " cannot list its fields."));
  }

  /** The objects as a document. A {@code Binary} is written chunk by chunk. */
  Flux<ByteBuffer> write(Publisher<? extends T> objects);

  /**
   * Writes or replaces a file, as gzip if its name ends in {@code .gz}. An error or a cancellation
   * leaves it as it was.
   */
  default Mono<Void> write(Publisher<? extends T> objects, Path file) {
    return Seal.result(FileOutput.write(write(objects), file));
  }

  /**
   * Gives bad records to a handler, in document order, and goes on with the rest. The handler runs
   * on the thread that emits, and stops the read if it throws.
   */
  RecordFormat<T> onBadRecord(Consumer<BadRecord> handler);

  /** The encoding to read, instead of the one detected. A byte-order mark overrules it. */
  RecordFormat<T> charset(Charset charset);

  /** The most bytes in a record that is read; 8 MiB unless set. A larger one ends the read. */
  RecordFormat<T> maxRecordSize(int bytes);
}
