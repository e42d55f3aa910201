package dev.sluice.codecs;

import static dev.sluice.codecs.Fixtures.assertMalformed;
import static dev.sluice.codecs.Fixtures.publicData;
import static dev.sluice.codecs.Fixtures.utf8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.io.IOException;
import java.util.HexFormat;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class UuencodeTest {
  private static final Encoding UU = Encodings.uuencode();

  @ParameterizedTest
  @CsvSource(
      quoteCharacter = '\'',
      value = {
        "43, '!0P$!', '!0P``'",
        "4361, '\"0V$!', '\"0V$`'",
        "436174, '#0V%T', '#0V%T'",
        "000000, '#    ', '#````'"
      })
  void writesBothFormsAndReadsEither(String hex, String sunLine, String commonLine) {
    byte[] data = HexFormat.of().parseHex(hex);
    String sun = "begin 644 encoder.buf\n" + sunLine + "\n \nend\n";
    String common = "begin 644 encoder.buf\n" + commonLine + "\n`\nend\n";

    assertThat(Encodings.sunUuencode().encodeToString(data)).isEqualTo(sun);
    assertThat(UU.encodeToString(data)).isEqualTo(common);
    assertThat(UU.decodeString(sun)).isEqualTo(data);
    assertThat(Encodings.sunUuencode().decodeString(common)).isEqualTo(data);
  }

  @Test
  void emptyDataStillHasItsFrame() {
    assertThat(Encodings.sunUuencode("a b", 755).encodeToString(new byte[0]))
        .isEqualTo("begin 755 a b\n \nend\n");
  }

  /** The files are from Polygon.io's uuencode package (MIT). */
  @ParameterizedTest
  @ValueSource(strings = {"polygon.uu", "polygon.sec.uu"})
  void decodesPublicFiles(String name) throws IOException {
    assertThat(Outcome.of(UU.decode(Cuts.atRandom(publicData("uuencode/" + name), new Random(1)))))
        .isEqualTo(Outcome.success(publicData("uuencode/polygon.jpg")));
  }

  @Test
  void writesThePublicBacktickFile() throws IOException {
    assertThat(
            Encodings.uuencode("polygon.jpg", 644)
                .encodeToBytes(publicData("uuencode/polygon.jpg")))
        .isEqualTo(publicData("uuencode/polygon.uu"));
  }

  @Test
  void skipsAPreambleAndNeedsNoTerminatorLine() {
    assertThat(UU.decodeString("Hello,\nbegin here:\n\nbegin 600 cat\n#0V%T \nend"))
        .isEqualTo(utf8("Cat"));
  }

  @Test
  void saysWhereAndWhatTheFaultIs() {
    assertMalformed(UU, "#0V%T\n", 6, "a \"begin\" line");
    assertMalformed(UU, "begin 644 a\n#0V%T\n", 18, "an \"end\" line");
    assertMalformed(UU, "begin 644 a\n#0v%T\nend\n", 14, "a uuencode character");
    assertMalformed(UU, "begin 644 a\nN0V%T\nend\n", 12, "a line length");
    assertMalformed(UU, "begin 644 a\n#0V%TT\nend\n", 17, "the end of the line");
    assertMalformed(UU, "begin 644 a\n&`V%T\nend\n", 17, "too short");
    assertMalformed(UU, "begin 644 a\n`\n#0V%T\nend\n", 14, "an \"end\" line");
    assertMalformed(UU, "begin 644 a\n`\nend\nmore", 18, "nothing after");
  }

  @Test
  void refusesAHeaderThatCouldNotBeReadBack() {
    assertThatIllegalArgumentException().isThrownBy(() -> Encodings.uuencode("a\nb", 644));
    assertThatIllegalArgumentException().isThrownBy(() -> Encodings.uuencode(" ", 644));
    assertThatIllegalArgumentException().isThrownBy(() -> Encodings.uuencode("a", 493));
  }
}
