package dev.sluice.codecs;

import static dev.sluice.codecs.Fixtures.assertMalformed;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import org.junit.jupiter.api.Test;

class HexTest {
  @Test
  void readsEitherCaseUnlessStrict() {
    assertThat(Encodings.hex().decodeString("cA Fe")).containsExactly(0xCA, 0xFE);
    assertMalformed(Encodings.hex().strict(), "caFe", 2, "a lower-case hex digit");
    assertMalformed(Encodings.hexUpperCase().strict(), "CAFe", 3, "an upper-case hex digit");
  }

  @Test
  void ofAllBytesOnlyDigitsAndWhiteSpacePass() {
    for (int value = 0; value < 256; value++) {
      byte[] text = new byte[16];
      Arrays.fill(text, (byte) value);
      Outcome outcome = Outcome.of(Encodings.hex().decode(Cuts.whole(text)));
      assertThat(outcome.error() == null)
          .as("byte %d", value)
          .isEqualTo("0123456789abcdefABCDEF \t\n\f\r".indexOf(value) >= 0);
    }
  }

  @Test
  void saysWhereAndWhatTheFaultIs() {
    assertMalformed(Encodings.hex(), "00".repeat(10_000) + "0g", 20_001, "found 'g'");
    assertMalformed(Encodings.hex(), "abc", 3, "the second hex digit");
  }
}
