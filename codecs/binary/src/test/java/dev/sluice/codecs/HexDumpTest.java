package dev.sluice.codecs;

import static dev.sluice.codecs.Fixtures.assertMalformed;
import static dev.sluice.codecs.Fixtures.randomBytes;
import static dev.sluice.codecs.Fixtures.utf8;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HexDumpTest {
  private static final Encoding CLASSIC = Encodings.hexDump();
  private static final Encoding CANONICAL = Encodings.canonicalHexDump();
  private static final byte[] GREETING = utf8("Hello, World! {|}~z`");

  @TempDir Path folder;

  @Test
  void writesTheClassicLayout() {
    assertThat(CLASSIC.encodeToString(GREETING))
        .isEqualTo(
            """
            0000: 48 65 6C 6C 6F 2C 20 57   6F 72 6C 64 21 20 7B 7C  Hello, World! ..
            0010: 7D 7E 7A 60                                        ..z`
            """);
    assertThat(CLASSIC.encodeToString(utf8("1234567")))
        .isEqualTo("0000: 31 32 33 34 35 36 37                               1234567\n");
    assertThat(CLASSIC.encodeToString(HexFormat.of().parseHex("001F207F80FF417A7B")))
        .isEqualTo("0000: 00 1F 20 7F 80 FF 41 7A   7B                       .. ...Az.\n");
    assertThat(CLASSIC.encodeToString(new byte[0])).isEmpty();
  }

  @Test
  void classicOffsetsWrap() {
    byte[] data = randomBytes(0x10010, 1);
    String dump = CLASSIC.encodeToString(data);
    assertThat(dump.lines().skip(0xFFF).map(line -> line.substring(0, 6)))
        .containsExactly("FFF0: ", "0000: ");
    assertThat(CLASSIC.decodeString(dump)).isEqualTo(data);
  }

  @Test
  void canonicalOffsetsGrowPast4GiB() {
    assertThat(Encodings.canonicalHexDump(0xFFFFFFF3L).encodeToString(GREETING))
        .isEqualTo(
            """
            fffffff3  48 65 6c 6c 6f 2c 20 57  6f 72 6c 64 21 20 7b 7c  |Hello, World! {||
            100000003  7d 7e 7a 60                                       |}~z`|
            100000007
            """);
    assertThatIllegalArgumentException().isThrownBy(() -> Encodings.canonicalHexDump(-1));
  }

  @ParameterizedTest
  @CsvSource({
    "0,0",
    "0,1",
    "0,7",
    "0,8",
    "0,9",
    "0,15",
    "0,16",
    "0,17",
    "0,70000",
    "5,100",
    "32,0",
    "4294967283,300"
  })
  void matchesTheHexdumpProgram(long start, int length) throws IOException, InterruptedException {
    Path program = Path.of("/usr/bin/hexdump");
    assumeTrue(Files.isExecutable(program), "hexdump is not installed");
    byte[] data = randomBytes(length, length);
    Path sparse = folder.resolve("data");
    try (var file = new RandomAccessFile(sparse.toFile(), "rw")) {
      file.setLength(start);
      file.seek(start);
      file.write(data);
    }
    var command =
        new ProcessBuilder(
            program.toString(), "-Cv", "-s", Long.toString(start), sparse.toString());
    command.environment().put("LC_ALL", "C");
    Process hexdump = command.start();
    String expected = new String(hexdump.getInputStream().readAllBytes(), UTF_8);

    assertThat(hexdump.waitFor()).isZero();
    assertThat(Encodings.canonicalHexDump(start).encodeToString(data)).isEqualTo(expected);
  }

  @Test
  void readsALineWhoseTrailingSpacesWereStripped() {
    byte[] data = utf8("ab  ");
    assertThat(CLASSIC.decodeString(CLASSIC.encodeToString(data).strip())).isEqualTo(data);
  }

  @Test
  void noticesLostLinesAndChangedDigits() {
    String classic = CLASSIC.encodeToString(GREETING);
    assertMalformed(CLASSIC, classic.substring(74), 2, "expected '0' but found '1'");
    assertMalformed(CLASSIC, classic.replace("48", "49"), 57, "expected 'I' but found 'H'");
    assertMalformed(CLASSIC, classic.replace("48", "4x"), 7, "found 'x'");
    assertMalformed(CLASSIC, classic.substring(0, 60), 60, "the end of the line");
    assertMalformed(CLASSIC, classic + classic, classic.length(), "the end of the text");
    assertMalformed(CANONICAL, CANONICAL.encodeToString(GREETING).substring(0, 79), 79, "00000010");
  }

  @Test
  void refusesTheStarThatStandsForRepeatedLines() {
    String squeezed =
        CANONICAL
            .encodeToString(new byte[48])
            .replaceAll("000000[12]0 .*\n", "")
            .replace("00000030", "*\n00000030");
    assertMalformed(CANONICAL, squeezed, 79, "found '*'");
  }

  @Test
  void refusesAnEndlessLine() {
    assertMalformed(CLASSIC, "0".repeat(100_000), 65_536, "the line is longer");
  }
}
