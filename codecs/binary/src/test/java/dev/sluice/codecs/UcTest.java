package dev.sluice.codecs;

import static dev.sluice.codecs.Fixtures.assertMalformed;
import static dev.sluice.codecs.Fixtures.utf8;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.HexFormat;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class UcTest {
  private static final Encoding UC = Encodings.uc();

  @ParameterizedTest
  @CsvSource({
    "41, *0X0G103m0",
    "4869, *0Y0J898Eh",
    "616263, *030RXYO30L7K",
    "00, *0X00001m1",
    "FFFF, *0Y0)VVaPz",
    "48656C6C6F2C20576F726C6421, *0j0J85RCCPFiAWtRFIRCa810ok2"
  })
  void writesAndReadsKnownLines(String hex, String line) {
    byte[] data = HexFormat.of().parseHex(hex);
    assertThat(UC.encodeToString(data)).isEqualTo(line + "\n");
    assertThat(UC.decodeString(line)).isEqualTo(data);
  }

  @Test
  void numbersItsLines() {
    byte[] data = new byte[50];
    IntStream.range(0, data.length).forEach(i -> data[i] = (byte) i);
    assertThat(UC.encodeToString(data))
        .isEqualTo(
            """
            *8G000X0Y30a506d0e90Ah0Cj0kF0mH0Ip0Kr0sN0Ov0wR0yT0U)9W192Z94b9c798f9gB9iD9ElA74
            *0YX9GnJcI
            """);
  }

  @Test
  void sequenceNumbersWrap() {
    byte[] data = new byte[257 * 48];
    String text = UC.encodeToString(data);
    String zeros = "0".repeat(72);
    assertThat(text.lines().skip(255))
        .containsExactly("*FGV" + zeros + "Bzy", "*8G0" + zeros + "pmY");
    assertThat(UC.decodeString(text)).isEqualTo(data);
  }

  @Test
  void readsRewrappedText() {
    assertThat(UC.decodeString("*030R\r\nXYO30\r\nL7K")).isEqualTo(utf8("abc"));
  }

  @Test
  void namesTheCheckThatFailed() {
    assertMalformed(UC, "*030RYYO30L7J", 12, "low byte has the wrong parity");
    assertMalformed(UC, "*030R1YO30L7K", 5, "high byte has the wrong parity");
    assertMalformed(UC, "*030RYXO30L7K", 10, "CRC");
    assertMalformed(UC, "*0YX9GnJcI", 1, "sequence number 1, not 0");
    assertMalformed(UC, "*000000", 1, "line length 0");
    assertMalformed(UC, "*030RXYO33L7K", 7, "filler");
    assertMalformed(UC, "*030RXYO30", 10, "the text ends");
    assertMalformed(UC, "*030R?", 5, "a UC character");
    assertMalformed(UC, "x030RXYO30L7K", 0, "expected '*'");
  }

  @Test
  void givesOutNothingOfALineThatFailsItsCrc() {
    assertThat(Outcome.of(UC.decode(Cuts.byteByByte(utf8("*030RYXO30L7K")))).bytes()).isEmpty();
  }
}
