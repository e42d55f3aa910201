package dev.sluice.codecs;

import static dev.sluice.codecs.Fixtures.randomBytes;
import static dev.sluice.codecs.Fixtures.utf8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Base64;
import java.util.HexFormat;
import java.util.Random;
import java.util.function.UnaryOperator;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class JdkComparisonTest {
  @Property(seed = "7", tries = 400)
  void encodesAsTheJdkDoes(@ForAll @IntRange(max = 1000) int length, @ForAll long seed) {
    byte[] data = randomBytes(length, seed);
    String url = Base64.getUrlEncoder().encodeToString(data);

    assertThat(Encodings.base64().encodeToBytes(data)).isEqualTo(Base64.getEncoder().encode(data));
    assertThat(Encodings.base64Mime().encodeToBytes(data))
        .isEqualTo(Base64.getMimeEncoder().encode(data));
    assertThat(Encodings.base64Pem().encodeToBytes(data))
        .isEqualTo(Base64.getMimeEncoder(64, utf8("\n")).encode(data));
    assertThat(Encodings.base64Url().encodeToString(data)).isEqualTo(url);
    assertThat(Encodings.base64Url().withoutPadding().encodeToString(data))
        .isEqualTo(url.replace("=", ""));
    assertThat(Encodings.http64().encodeToString(data)).isEqualTo(url.replace('=', '$'));
    assertThat(Encodings.hex().encodeToString(data)).isEqualTo(HexFormat.of().formatHex(data));
    assertThat(Encodings.hexUpperCase().encodeToString(data))
        .isEqualTo(HexFormat.of().withUpperCase().formatHex(data));
  }

  @Property(seed = "8", tries = 3000)
  void acceptsWhatTheJdkDoesOnceWhiteSpaceIsRemoved(
      @ForAll @IntRange(max = 120) int length, @ForAll long seed) {
    var random = new Random(seed);
    var edited = new StringBuilder(Base64.getEncoder().encodeToString(randomBytes(length, seed)));
    for (int edits = random.nextInt(6); edits > 0; edits--) {
      edited.insert(random.nextInt(edited.length() + 1), "  \n\n\rAQ=-".charAt(random.nextInt(9)));
    }
    String text = edited.toString();
    byte[] expected;
    try {
      expected = Base64.getDecoder().decode(text.replaceAll("\\s", ""));
    } catch (IllegalArgumentException refused) {
      assertThatThrownBy(() -> Encodings.base64().decodeString(text))
          .isInstanceOf(MalformedEncodingException.class);
      return;
    }
    assertThat(Encodings.base64().decodeString(text)).isEqualTo(expected);
  }

  @Property(seed = "9", tries = 400)
  void decodesTextWrappedAtAnyWidth(
      @ForAll @IntRange(min = 1, max = 200) int width, @ForAll long seed) {
    var random = new Random(seed);
    byte[] data = randomBytes(random.nextInt(2000), seed);
    UnaryOperator<String> wrap = text -> text.replaceAll(".{" + width + "}", "$0\r\n");
    byte[] base64 = utf8(wrap.apply(Base64.getEncoder().withoutPadding().encodeToString(data)));

    assertThat(Outcome.of(Encodings.base64().decode(Cuts.atRandom(base64, random))))
        .isEqualTo(Outcome.success(data));
    assertThat(
            Encodings.hex()
                .decodeString(wrap.apply(HexFormat.of().withUpperCase().formatHex(data))))
        .isEqualTo(data);
  }
}
