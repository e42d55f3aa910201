package dev.sluice.codecs;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.Objects;
import org.reactivestreams.Publisher;
import reactor.core.publisher.Flux;

/**
 * A way to write bytes as text and to read them back. Get one from {@link Encodings}. It is
 * immutable, and threads can share it.
 *
 * <p>All forms of a direction give the same result, however the input is cut. Every form of
 * decoding reports bad text with a {@link MalformedEncodingException}.
 */
public sealed class Encoding permits Base64Encoding {
  private final Format format;
  final boolean strict;

  Encoding(Format format, boolean strict) {
    this.format = format;
    this.strict = strict;
  }

  /**
   * A copy that decodes only the very text that it would write. Otherwise decoding forgives a
   * byte-order mark, other line ends, stray white space and missing padding.
   */
  public Encoding strict() {
    return new Encoding(format, true);
  }

  /**
   * Encodes a stream. Each buffer is read as it arrives, and is neither changed nor kept. It gives
   * at most one buffer, which is not empty and belongs to the subscriber; one more may end the
   * text. Demand and cancellation pass to the source. If the source fails, the text is left
   * unfinished.
   */
  public final Flux<ByteBuffer> encode(Publisher<? extends ByteBuffer> data) {
    return FluxTranscoding.of(data, this::newEncoder);
  }

  /**
   * Decodes a stream, treating buffers, demand and cancellation as {@link #encode} does. Bad text
   * cancels the source, and the error follows the bytes that were decoded before the fault.
   */
  public final Flux<ByteBuffer> decode(Publisher<? extends ByteBuffer> text) {
    return FluxTranscoding.of(text, this::newDecoder);
  }

  /**
   * Encodes a stream as lines without their line ends, reading at most one buffer ahead of demand.
   * An encoding that does not wrap has one line, which is held in memory whole.
   */
  public final Flux<String> encodeToLines(Publisher<? extends ByteBuffer> data) {
    return LineSplitter.split(encode(data));
  }

  /** Encodes an array as a string. */
  public final String encodeToString(byte[] data) {
    return encodeToString(data, 0, data.length);
  }

  /** Encodes a range of an array as a string. */
  public final String encodeToString(byte[] data, int offset, int length) {
    return run(newEncoder(), data, offset, length).takeString();
  }

  /** Decodes a string. */
  public final byte[] decodeString(CharSequence text) {
    return decodeBytes(text.toString().getBytes(UTF_8));
  }

  /** Encodes an array as the bytes of the text. */
  public final byte[] encodeToBytes(byte[] data) {
    return encodeToBytes(data, 0, data.length);
  }

  /** Encodes a range of an array as the bytes of the text. */
  public final byte[] encodeToBytes(byte[] data, int offset, int length) {
    return run(newEncoder(), data, offset, length).takeBytes();
  }

  /** Decodes the text in an array. */
  public final byte[] decodeBytes(byte[] text) {
    return decodeBytes(text, 0, text.length);
  }

  /** Decodes the text in a range of an array. An error's offset counts from the range's start. */
  public final byte[] decodeBytes(byte[] text, int offset, int length) {
    return run(newDecoder(), text, offset, length).takeBytes();
  }

  /**
   * A stream that encodes what is written to it into {@code target}. Flushing never pads: an
   * incomplete group or line waits for more. Closing finishes the text and flushes the target.
   */
  public final OutputStream encodingStream(OutputStream target, OnClose onClose) {
    return new EncodingOutputStream(newEncoder(), target, onClose);
  }

  /**
   * A stream of the bytes that all of {@code source} decodes to. On bad text it gives the bytes
   * before the fault, and then every read throws {@link MalformedEncodingException}.
   */
  public final InputStream decodingStream(InputStream source, OnClose onClose) {
    return new DecodingInputStream(newDecoder(), source, onClose);
  }

  private Transcoder newEncoder() {
    return new BlockEncoder(format);
  }

  private Transcoder newDecoder() {
    return format.newDecoder(strict);
  }

  private static Output run(Transcoder transcoder, byte[] in, int offset, int length) {
    Objects.checkFromIndexSize(offset, length, in.length);
    var out = new Output();
    transcoder.update(in, offset, offset + length, out);
    transcoder.finish(out);
    return out;
  }
}
