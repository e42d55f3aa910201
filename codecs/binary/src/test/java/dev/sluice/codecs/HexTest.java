package dev.sluice.codecs;

import static dev.sluice.codecs.Fixtures.assertMalformed;
import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class HexTest {
  @Test
  void readsEitherCaseUnlessStrict() {
    assertThat(Encodings.hex().decodeString("cA Fe")).containsExactly(0xCA, 0xFE);
    assertMalformed(Encodings.hex().strict(), "caFe", 2, "a lower-case hex digit");
    assertMalformed(Encodings.hexUpperCase().strict(), "CAFe", 3, "an upper-case hex digit");
  }

  @Test
  void saysWhereAndWhatTheFaultIs() {
    assertMalformed(Encodings.hex(), "00".repeat(10_000) + "0g", 20_001, "found 'g'");
    assertMalformed(Encodings.hex(), "abc", 3, "the second hex digit");
  }
}
