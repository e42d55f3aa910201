package dev.sluice.documents.internal.io;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.sluice.documents.DocumentException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Publisher;
import reactor.core.publisher.Flux;

/** Tells by a document's first bytes whether it is text, gzip, or something that is refused. */
public final class Unpacker {
  private static final int LONGEST_SIGNATURE = 64;

  /** How a kind of file starts, and what to say of it; gzip has nothing to say. */
  private record Signature(Pattern start, @Nullable String refusal) {
    Signature(String start, @Nullable String refusal) {
      this(Pattern.compile(start, Pattern.DOTALL), refusal);
    }
  }

  private static final List<Signature> SIGNATURES =
      List.of(
          new Signature("\\x1F\\x8B", null),
          new Signature(
              "PK\\x03\\x04.{26}(\\[Content_Types]|_rels/|docProps/|xl/|mimetype)",
              "a workbook or another office document, such as .xlsx or .ods. Save the sheet as CSV"),
          new Signature(
              "\\xD0\\xCF\\x11\\xE0",
              "a workbook or another office document, such as .xls. Save the sheet as CSV"),
          new Signature("PK(\\x03\\x04|\\x05\\x06|\\x07\\x08)", "a zip file. Unpack it first"),
          new Signature("BZh[1-9]1AY&SY", "a bzip2 file. Unpack it first"),
          new Signature("\\xFD7zXZ", "an xz file. Unpack it first"),
          new Signature("\\x28\\xB5\\x2F\\xFD", "a Zstandard file. Unpack it first"));

  private final Gunzip gunzip = new Gunzip();

  /** The bytes so far, while they could start a signature. */
  private @Nullable ByteBuffer start = ByteBuffer.allocate(0);

  private boolean compressed;

  private Unpacker() {}

  /** The text of a document, in pieces of at most 64 KiB that are made as they are asked for. */
  public static Flux<ByteBuffer> text(Publisher<? extends ByteBuffer> bytes) {
    return Flux.using(
        Unpacker::new,
        unpacker ->
            Flux.from(bytes)
                .concatMap(buffer -> unpacker.accept(buffer, false), 0)
                .concatWith(Flux.defer(() -> unpacker.accept(ByteBuffer.allocate(0), true))),
        unpacker -> unpacker.gunzip.close());
  }

  private Flux<ByteBuffer> accept(ByteBuffer buffer, boolean last) {
    ByteBuffer before = start;
    if (before == null) {
      return compressed ? gunzip.inflate(buffer.duplicate(), last) : Bytes.pieces(buffer);
    }
    int taken = Math.min(buffer.remaining(), LONGEST_SIGNATURE);
    ByteBuffer head =
        ByteBuffer.allocate(before.remaining() + taken)
            .put(before.duplicate())
            .put(buffer.slice(buffer.position(), taken))
            .flip();
    if (!identify(new String(head.array(), ISO_8859_1), last)) {
      start = head;
      return Flux.empty();
    }
    start = null;
    return accept(before, false).concatWith(accept(buffer, last));
  }

  /** Whether these first bytes leave no doubt. */
  private boolean identify(String head, boolean last) {
    for (Signature signature : SIGNATURES) {
      Matcher matcher = signature.start.matcher(head);
      if (matcher.lookingAt()) {
        if (signature.refusal != null) {
          throw new DocumentException(0, 0, null, "text or gzip, but this is " + signature.refusal);
        }
        compressed = true;
        return true;
      } else if (matcher.hitEnd() && !last) {
        return false;
      }
    }
    return true;
  }
}
