package dev.sluice.codecs;

import static dev.sluice.codecs.Fixtures.assertMalformed;
import static dev.sluice.codecs.Fixtures.publicData;
import static dev.sluice.codecs.Fixtures.utf8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

class Base64Test {
  /** The vectors are by the web-platform-tests contributors (BSD-3-Clause). */
  @Test
  void passesTheForgivingDecoderVectors() throws IOException {
    JsonNode vectors = new JsonMapper().readTree(publicData("base64/base64.json"));
    assertThat(vectors.size()).isEqualTo(71);
    for (JsonNode vector : vectors) {
      byte[] text = utf8(vector.get(0).asString());
      Outcome outcome = Outcome.of(Encodings.base64().decode(Cuts.byteByByte(text)));
      assertThat(Outcome.of(Encodings.base64().decode(Cuts.whole(text)))).isEqualTo(outcome);
      if (vector.get(1).isNull()) {
        assertThat(outcome.error()).as("%s", vector).isNotNull();
      } else {
        var expected = new ByteArrayOutputStream();
        vector.get(1).forEach(value -> expected.write(value.asInt()));
        assertThat(outcome).as("%s", vector).isEqualTo(Outcome.success(expected.toByteArray()));
      }
    }
  }

  @Test
  void saysWhereAndWhatTheFaultIs() {
    assertMalformed(
        Encodings.base64(), "QUJD".repeat(100) + "Q?JD" + "QUJD".repeat(100), 401, "found '?'");
    assertMalformed(Encodings.base64(), "QUJDQ", 5, "the text ends");
    assertMalformed(Encodings.base64(), "QQ=", 3, "expected padding");
    assertMalformed(Encodings.base64(), "QQ=A", 3, "more padding");
    assertMalformed(Encodings.base64(), "\uFEFFQQ==\nQQ==", 8, "nothing after the padding");
    assertMalformed(
        Encodings.base64(), "QUJD".repeat(9) + "QQ==Q", 40, "nothing after the padding");
    assertMalformed(Encodings.base64(), "QUJD\uFEFF", 4, "byte 0xEF");
    assertMalformed(Encodings.base64Url(), "ab+c", 2, "found '+'");
    assertMalformed(Encodings.http64(), "QUJD".repeat(9) + "QQ==", 38, "found '='");
  }

  @Test
  void refusesPartOfAByteOrderMark() {
    assertThatThrownBy(() -> Encodings.base64().decodeBytes(new byte[] {(byte) 0xEF, (byte) 0xBB}))
        .hasMessageContaining("at byte 0");
  }

  @Test
  void strictRefusesWhatLenientForgives() {
    Encoding strict = Encodings.base64().strict();
    assertMalformed(strict, "\uFEFFQQ==", 0, "byte 0xEF");
    assertMalformed(strict, "QUJD\n", 4, "a line feed");
    assertMalformed(strict, "QQ", 2, "expected padding");
    assertMalformed(strict, "QR==", 1, "unused bits");
    assertMalformed(Encodings.base64().strict().withoutPadding(), "QQ==", 2, "found '='");
    assertMalformed(
        Encodings.base64Mime().strict(),
        "A".repeat(76) + "\nAAAA",
        76,
        "expected a carriage return");
    assertMalformed(Encodings.base64Pem().strict(), "A".repeat(64) + "\n", 65, "the text ends");
  }

  @Test
  void wrapsAtAnyPositiveWidth() {
    assertThat(Encodings.base64().withLines(3, LineEnd.LF).encodeToString(utf8("Sluice!")))
        .isEqualTo("U2x\n1aW\nNlI\nQ==");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Encodings.base64().withLines(0, LineEnd.LF));
  }
}
