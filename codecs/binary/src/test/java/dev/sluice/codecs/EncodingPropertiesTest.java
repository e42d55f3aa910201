package dev.sluice.codecs;

import static dev.sluice.codecs.Fixtures.randomBytes;
import static dev.sluice.codecs.Fixtures.utf8;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class EncodingPropertiesTest {
  private static final byte[] TELLING_BYTES =
      "=$ \r\n\t`*Aa0-_+/|\u00ef\u00bb\u00bf\0".getBytes(ISO_8859_1);

  @Property(seed = "1", tries = 1500)
  void encodingIsTheSameForEveryCutAndDecodesBack(@ForAll Sample sample, @ForAll long seed) {
    var random = new Random(seed);
    byte[] data = someData(random, 15);
    Encoding encoding = sample.encoding;
    byte[] text = encoding.encodeToBytes(data);

    assertThat(Outcome.of(encoding.encode(Cuts.atRandom(data, random))))
        .isEqualTo(Outcome.success(text));
    for (Encoding decoder : List.of(encoding, encoding.strict())) {
      assertThat(Outcome.of(decoder.decode(Cuts.atRandom(text, random))))
          .isEqualTo(Outcome.success(data));
    }
  }

  @Property(seed = "2", tries = 8000)
  void damagedTextHasTheSameOutcomeForEveryCut(
      @ForAll Sample sample, @ForAll boolean strict, @ForAll long seed) {
    var random = new Random(seed);
    Encoding encoding = strict ? sample.encoding.strict() : sample.encoding;
    byte[] text = damage(encoding.encodeToBytes(someData(random, 10)), random);

    Outcome expected = Outcome.of(encoding.decode(Cuts.byteByByte(text)));

    assertThat(Outcome.of(encoding.decode(Cuts.whole(text)))).isEqualTo(expected);
    assertThat(Outcome.of(encoding.decode(Cuts.atRandom(text, random)))).isEqualTo(expected);
    assertThat(readAll(encoding, text)).isEqualTo(expected);
  }

  @Property(seed = "3", tries = 8000)
  void strictDecodingAcceptsOnlyWhatEncodingWrites(@ForAll Sample sample, @ForAll long seed) {
    var random = new Random(seed);
    Encoding strict = sample.encoding.strict();
    byte[] text = damage(strict.encodeToBytes(someData(random, 8)), random);
    try {
      assertThat(strict.encodeToBytes(strict.decodeBytes(text))).isEqualTo(text);
    } catch (MalformedEncodingException e) {
      assertThat(e.offset()).isBetween(0L, (long) text.length);
    }
  }

  @Property(seed = "4", tries = 1000)
  void pastedTextDecodesUnlessStrict(@ForAll Sample sample, @ForAll long seed) {
    var random = new Random(seed);
    byte[] data = someData(random, 10);
    String lineEnd = List.of("\n", "\r\n", " \r\n", "\r").get(random.nextInt(4));
    String text = sample.encoding.encodeToString(data).replaceAll("\r?\n", lineEnd);
    String pasted = (random.nextBoolean() ? "\uFEFF" : "") + text + lineEnd;

    assertThat(Outcome.of(sample.encoding.decode(Cuts.atRandom(utf8(pasted), random))))
        .isEqualTo(Outcome.success(data));
    assertThatThrownBy(() -> sample.encoding.strict().decodeString(pasted))
        .isInstanceOf(MalformedEncodingException.class);
  }

  @Property(seed = "7", tries = 100)
  void blankLinesAreForgiven(@ForAll Sample sample, @ForAll long seed) {
    byte[] data = new byte[200];
    new Random(seed).nextBytes(data);
    String spaced = "\n" + sample.encoding.encodeToString(data).replace("\n", "\n\n") + "\n\n";
    assertThat(sample.encoding.decodeString(spaced)).isEqualTo(data);
  }

  @Property(seed = "5", tries = 500)
  void linesAreThoseOfTheText(@ForAll Sample sample, @ForAll long seed) {
    var random = new Random(seed);
    byte[] data = someData(random, 10);
    assertThat(sample.encoding.encodeToLines(Cuts.atRandom(data, random)).collectList().block())
        .isEqualTo(sample.encoding.encodeToString(data).lines().toList());
  }

  @Property(seed = "6", tries = 500)
  void rangesMatchTheirCopies(@ForAll Sample sample, @ForAll long seed) {
    var random = new Random(seed);
    byte[] data = someData(random, 10);
    int from = random.nextInt(data.length + 1);
    int length = random.nextInt(data.length - from + 1);
    byte[] copy = Arrays.copyOfRange(data, from, from + length);
    String text = sample.encoding.encodeToString(copy);

    assertThat(sample.encoding.encodeToString(data, from, length)).isEqualTo(text);
    assertThat(sample.encoding.encodeToBytes(data, from, length)).isEqualTo(utf8(text));
    assertThat(sample.encoding.decodeBytes(utf8("??" + text + "?"), 2, utf8(text).length))
        .isEqualTo(copy);
  }

  private static byte[] someData(Random random, int sizeBits) {
    return randomBytes(random.nextInt(1 << random.nextInt(sizeBits)), random.nextLong());
  }

  /** Replaces, inserts, removes or cuts off, up to three times. */
  private static byte[] damage(byte[] original, Random random) {
    var text = new StringBuilder(new String(original, ISO_8859_1));
    for (int edits = 1 + random.nextInt(3); edits > 0; edits--) {
      int length = text.length();
      int at =
          random.nextBoolean()
              ? random.nextInt(length + 1)
              : Math.max(length - random.nextInt(5), 0);
      int value =
          random.nextBoolean()
              ? TELLING_BYTES[random.nextInt(TELLING_BYTES.length)]
              : random.nextInt();
      String character = String.valueOf((char) (value & 0xFF));
      switch (random.nextInt(4)) {
        case 0 -> text.replace(at, at + 1, character);
        case 1 -> text.insert(at, character);
        case 2 -> text.delete(at, at + 1);
        default -> text.setLength(at);
      }
    }
    return text.toString().getBytes(ISO_8859_1);
  }

  private static Outcome readAll(Encoding encoding, byte[] text) {
    var data = new ByteArrayOutputStream();
    try (var in = encoding.decodingStream(new ByteArrayInputStream(text), OnClose.CLOSE)) {
      in.transferTo(data);
      return Outcome.success(data.toByteArray());
    } catch (MalformedEncodingException e) {
      return new Outcome(data.toString(ISO_8859_1), e.getMessage());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
