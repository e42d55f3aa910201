package dev.sluice.codecs;

import static dev.sluice.codecs.Fixtures.utf8;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import reactor.core.publisher.Flux;

/** The manual's snippets are cut from here. */
class ManualTest {
  // snippet: codecs-base32
  record Base32(int bytesPerAtom, int bytesPerLine) implements LineFormat {
    @Override
    public void encodeAtom(byte[] atom, int length, StringBuilder text) {
      long bits = ByteBuffer.allocate(8).put(3, atom).getLong();
      for (int bit = 0; bit < 40; bit += 5) {
        int value = (int) (bits >> (35 - bit)) & 31;
        text.append(bit < 8 * length ? "ABCDEFGHIJKLMNOPQRSTUVWXYZ234567".charAt(value) : '=');
      }
    }
  }

  // end snippet

  @Test
  void encodesAStream() {
    Flux<ByteBuffer> upload = Cuts.byteByByte(utf8("Sluice"));
    // snippet: codecs-stream
    Flux<ByteBuffer> text = upload.transform(Encodings.base64()::encode);
    Flux<ByteBuffer> bytes = text.transform(Encodings.base64()::decode);
    Flux<String> dump = bytes.transform(Encodings.canonicalHexDump()::encodeToLines);
    // end snippet
    assertThat(Outcome.of(text).bytes()).isEqualTo("U2x1aWNl");
    assertThat(dump.toIterable())
        .containsExactly(
            "00000000  53 6c 75 69 63 65                                 |Sluice|", "00000006");
  }

  @Test
  void encodesArraysAndBlockingStreams() throws IOException {
    byte[] data = {-5, -1};
    var target = new ByteArrayOutputStream();
    // snippet: codecs-arrays
    Encoding token = Encodings.base64Url().withoutPadding().strict();
    String text = token.encodeToString(data);
    byte[] back = token.decodeString(text);

    try (OutputStream out = Encodings.base64Mime().encodingStream(target, OnClose.LEAVE_OPEN)) {
      out.write(data);
    }
    // end snippet
    assertThat(text).isEqualTo("-_8");
    assertThat(back).isEqualTo(data);
    assertThat(target.toString(UTF_8)).isEqualTo("+/8=");
  }

  @Test
  void base32MatchesRfc4648() {
    // snippet: codecs-base32-use
    Encoding base32 = Encodings.of(new Base32(5, 40));
    assertThat(base32.encodeToString("foobar".getBytes(UTF_8))).isEqualTo("MZXW6YTBOI======\n");
    // end snippet
    assertThat(
            Stream.of("f", "fo", "foo", "foob", "fooba")
                .map(text -> base32.encodeToString(utf8(text))))
        .containsExactly("MY======\n", "MZXQ====\n", "MZXW6===\n", "MZXW6YQ=\n", "MZXW6YTB\n");
  }

  @Test
  void showsAnError() {
    assertThatThrownBy(() -> Encodings.base64().decodeString("QQ==QQ=="))
        .hasMessage("Malformed text at byte 4: expected nothing after the padding but found 'Q'.");
  }
}
