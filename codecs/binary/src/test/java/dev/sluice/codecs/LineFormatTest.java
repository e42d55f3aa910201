package dev.sluice.codecs;

import static dev.sluice.codecs.Fixtures.assertMalformed;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LineFormatTest {
  private static final Encoding DECIMALS = Sample.CUSTOM.encoding;

  private record Sized(int bytesPerAtom, int bytesPerLine) implements LineFormat {
    @Override
    public void encodeAtom(byte[] atom, int length, StringBuilder text) {
      text.append(Arrays.toString(atom)).append(length);
    }
  }

  @Test
  void putsEachPartInItsPlace() {
    assertThat(DECIMALS.encodeToString(new byte[] {1, 2, 3, 4, -5}))
        .isEqualTo("décimal\n0: 1 2 3 4 (4)\n4: -5 (1)\ntotal 5\n");
  }

  @Test
  void fillsTheLastAtomWithZeros() {
    assertThat(Encodings.of(new Sized(2, 4)).encodeToString(new byte[] {1, 2, 3}))
        .isEqualTo("[1, 2]2[3, 0]1\n");
  }

  @Test
  void checksWhatTheParserSkips() {
    assertMalformed(DECIMALS, "decimal\n", 1, "found 'e'");
    assertMalformed(DECIMALS, "décimal\n0: 1 (2)\ntotal 1\n", 15, "expected '1' but found '2'");
    assertMalformed(DECIMALS, "décimal\n0: 1 (1)\n", 18, "total 1");
    assertMalformed(DECIMALS, "décimal\n0: x (1)\n", 9, "unreadable");
    assertMalformed(DECIMALS, "décimal\n0: 1 2 3 4 5 (5)\n", 9, "more than 4 bytes");
  }

  @Test
  void decodingNeedsAParser() {
    assertThatThrownBy(() -> Encodings.of(new Sized(1, 1)).decodeString("[1]1\n"))
        .isInstanceOf(UnsupportedOperationException.class)
        .hasMessageContaining("Override decodeLine");
  }

  @ParameterizedTest
  @CsvSource({"0, 4", "2, 0", "3, 4"})
  void aLineMustHoldWholeAtoms(int atom, int line) {
    assertThatIllegalArgumentException().isThrownBy(() -> Encodings.of(new Sized(atom, line)));
  }
}
