package dev.sluice.codecs;

import static dev.sluice.codecs.Fixtures.randomBytes;
import static dev.sluice.codecs.Fixtures.utf8;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class BlockingStreamsTest {
  private static final class Target extends ByteArrayOutputStream {
    int closes;

    @Override
    public void close() {
      closes++;
    }
  }

  private static final class Source extends ByteArrayInputStream {
    int closes;

    Source(String text) {
      super(utf8(text));
    }

    @Override
    public void close() {
      closes++;
    }
  }

  private final Target target = new Target();

  @ParameterizedTest
  @EnumSource
  void streamsMatchArrays(Sample sample) throws IOException {
    byte[] data = randomBytes(60_000, 1);
    try (OutputStream out = sample.encoding.encodingStream(target, OnClose.CLOSE)) {
      out.write(data[0]);
      out.flush();
      out.write(data, 1, data.length - 1);
    }
    assertThat(target.toByteArray()).isEqualTo(sample.encoding.encodeToBytes(data));
    try (InputStream in =
        sample.encoding.decodingStream(new Source(target.toString(UTF_8)), OnClose.CLOSE)) {
      assertThat(in.readAllBytes()).isEqualTo(data);
      assertThat(in.read()).isEqualTo(-1);
    }
  }

  @ParameterizedTest
  @CsvSource({"CLOSE, 1", "LEAVE_OPEN, 0"})
  void flushNeverPadsAndCloseFinishesOnce(OnClose onClose, int closes) throws IOException {
    OutputStream out = Encodings.base64().encodingStream(target, onClose);
    out.write(utf8("ABCA"));
    out.flush();
    assertThat(target.toString(UTF_8)).isEqualTo("QUJD");

    out.close();
    out.close();
    assertThat(target.toString(UTF_8)).isEqualTo("QUJDQQ==");
    assertThat(target.closes).isEqualTo(closes);
    assertThatIOException().isThrownBy(() -> out.write(1));
  }

  @ParameterizedTest
  @CsvSource({"CLOSE, 1", "LEAVE_OPEN, 0"})
  void closingTheSourceIsAChoice(OnClose onClose, int closes) throws IOException {
    var source = new Source("/w==");
    InputStream in = Encodings.base64().decodingStream(source, onClose);
    assertThat(in.read()).isEqualTo(0xFF);

    in.close();
    assertThat(source.closes).isEqualTo(closes);
    assertThatIOException().isThrownBy(in::read);
  }

  @Test
  void aFaultComesAfterTheGoodBytesAndStays() throws IOException {
    try (InputStream in =
        Encodings.base64().decodingStream(new Source("QUJD?QUJD"), OnClose.CLOSE)) {
      assertThat(in.readNBytes(3)).isEqualTo(utf8("ABC"));
      assertThatThrownBy(in::read).isInstanceOf(MalformedEncodingException.class);
      assertThatThrownBy(in::read).isInstanceOf(MalformedEncodingException.class);
    }
  }
}
