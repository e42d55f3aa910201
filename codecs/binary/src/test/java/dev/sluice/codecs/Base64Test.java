package dev.sluice.codecs;

import static dev.sluice.codecs.Fixtures.assertMalformed;
import static dev.sluice.codecs.Fixtures.publicData;
import static dev.sluice.codecs.Fixtures.utf8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.abort;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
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

  @ParameterizedTest
  @CsvSource({"openssl base64, 64", "base64, 76"})
  void aFinalLineEndGivesWhatOtherProgramsWrite(String program, int columns) throws IOException {
    Encoding ours = Encodings.base64().withLines(columns, LineEnd.LF).withFinalLineEnd().strict();
    for (int length : new int[] {0, 1, 47, 48, 49, 56, 57, 200}) {
      byte[] data = new byte[length];
      new Random(length).nextBytes(data);
      byte[] theirs = run(program, data);
      assertThat(ours.encodeToBytes(data)).isEqualTo(theirs);
      assertThat(ours.decodeBytes(theirs)).isEqualTo(data);
      assertThat(run(program + " -d", ours.encodeToBytes(data))).isEqualTo(data);
    }
  }

  private static byte[] run(String program, byte[] input) throws IOException {
    Process process;
    try {
      process = new ProcessBuilder(program.split(" ", -1)).start();
    } catch (IOException e) {
      return abort(program + " is not installed.");
    }
    try (OutputStream in = process.getOutputStream()) {
      in.write(input);
    }
    return process.getInputStream().readAllBytes();
  }

  @Test
  void strictNeedsTheFinalLineEndThatItWrites() {
    Encoding strict = Encodings.base64Pem().withFinalLineEnd().strict();
    assertMalformed(strict, "QQ==", 4, "a line end");
    assertMalformed(strict, "QUJD\nQUJD\n", 5, "nothing after a short line");
    assertMalformed(strict, "A".repeat(64) + "\n\n", 65, "a line feed");
    assertThat(Encodings.base64Pem().encodeToString(utf8("A"))).isEqualTo("QQ==");
  }

  @Test
  void namesTheWrappingThatItStopsAt() {
    for (Encoding encoding : List.of(Encodings.base64Pem(), Encodings.hex())) {
      assertMalformed(encoding, "\n-----BEGIN CERTIFICATE-----", 1, "PEM");
      assertMalformed(encoding, "\\x0102", 0, "starts with \\x");
    }
    assertMalformed(Encodings.base64(), "QQ==\n-----END CERTIFICATE-----", 5, "PEM");
    assertMalformed(Encodings.base64Url(), "-----BEGIN KEY-----\nab+c", 22, "PEM");
    assertMalformed(Encodings.base64(), "data:image/png;base64,QQ==", 4, "data: URL");
    assertMalformed(Encodings.hex(), "\uFEFF 0X0102", 5, "prefix 0x");
  }

  @Test
  void wrapsAtAnyPositiveWidth() {
    assertThat(Encodings.base64().withLines(3, LineEnd.LF).encodeToString(utf8("Sluice!")))
        .isEqualTo("U2x\n1aW\nNlI\nQ==");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Encodings.base64().withLines(0, LineEnd.LF));
  }
}
