package dev.sluice.benchmarks.codecs;

import static dev.sluice.benchmarks.codecs.Contest.cut;
import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.sluice.codecs.Encodings;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;

/** What is measured, against which peer. */
public enum Job {
  BASE64_ENCODE("Base64.Encoder"),
  BASE64_DECODE("Base64.Decoder"),
  /** Sluice's chunks are a byte short, so that most end within a group. */
  BASE64_ENCODE_UNALIGNED("Base64.Encoder"),
  BASE64_DECODE_UNALIGNED("Base64.Decoder"),
  MIME_ENCODE("MIME Base64.Encoder"),
  MIME_DECODE("MIME Base64.Decoder"),
  HEX_ENCODE("HexFormat.formatHex"),
  HEX_DECODE("HexFormat.parseHex"),
  HEX_DUMP("Netty prettyHexDump"),
  CANONICAL_HEX_DUMP("Netty prettyHexDump");

  private static final int CHUNK = 48 * 1024;
  private static final int MIME_LINE = 78;

  /** The unencoded size of the data that one operation handles, in either direction. */
  static final int DATA_SIZE = 16 * CHUNK;

  final String peer;

  Job(String peer) {
    this.peer = peer;
  }

  static byte[] data() {
    byte[] data = new byte[DATA_SIZE];
    new Random(1).nextBytes(data);
    return data;
  }

  Contest prepare() {
    byte[] data = data();
    List<byte[]> chunks = cut(data, CHUNK);
    int size =
        this == BASE64_ENCODE_UNALIGNED || this == BASE64_DECODE_UNALIGNED ? CHUNK - 1 : CHUNK;
    return switch (this) {
      case BASE64_ENCODE, BASE64_ENCODE_UNALIGNED ->
          Contest.of(
              cut(data, size), Encodings.base64()::encode, chunks, Base64.getEncoder()::encode);
      case BASE64_DECODE, BASE64_DECODE_UNALIGNED -> {
        byte[] text = Base64.getEncoder().encode(data);
        yield Contest.of(
            cut(text, size),
            Encodings.base64()::decode,
            cut(text, CHUNK),
            Base64.getDecoder()::decode);
      }
      case MIME_ENCODE ->
          Contest.of(
              chunks, Encodings.base64Mime()::encode, chunks, Base64.getMimeEncoder()::encode);
      case MIME_DECODE -> {
        byte[] text = Base64.getMimeEncoder().encode(data);
        // The JDK cannot carry part of a group from call to call, so it gets whole lines.
        List<byte[]> wholeLines = cut(text, CHUNK - CHUNK % MIME_LINE);
        yield Contest.of(
            cut(text, CHUNK),
            Encodings.base64Mime()::decode,
            wholeLines,
            Base64.getMimeDecoder()::decode);
      }
      case HEX_ENCODE ->
          Contest.of(chunks, Encodings.hex()::encode, chunks, HexFormat.of()::formatHex);
      case HEX_DECODE -> {
        List<byte[]> text = cut(HexFormat.of().formatHex(data).getBytes(US_ASCII), CHUNK);
        List<String> strings = text.stream().map(chunk -> new String(chunk, US_ASCII)).toList();
        yield Contest.of(text, Encodings.hex()::decode, strings, HexFormat.of()::parseHex);
      }
      case HEX_DUMP -> Contest.of(chunks, Encodings.hexDump()::encode, chunks, Job::nettyDump);
      case CANONICAL_HEX_DUMP ->
          Contest.of(chunks, Encodings.canonicalHexDump()::encode, chunks, Job::nettyDump);
    };
  }

  private static String nettyDump(byte[] chunk) {
    return ByteBufUtil.prettyHexDump(Unpooled.wrappedBuffer(chunk));
  }
}
