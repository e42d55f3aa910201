package dev.sluice.documents.xml;

import static dev.sluice.documents.Texts.cut;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sluice.documents.DocumentException;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.StringReader;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import javax.xml.transform.stream.StreamSource;
import javax.xml.validation.SchemaFactory;
import org.xml.sax.SAXException;
import reactor.core.publisher.Flux;
import reactor.core.scheduler.Schedulers;

/** Whole documents in and out, on a thread that may not block. */
final class Documents {
  private Documents() {}

  static <T> List<T> read(Xml<T> xml, String text) {
    return read(xml, text.getBytes(UTF_8));
  }

  /** Reads it whole and a byte at a time, which must agree. */
  static <T> List<T> read(Xml<T> xml, byte[] bytes) {
    List<T> whole = all(xml.read(cut(bytes, Integer.MAX_VALUE / 2)));
    assertThat(all(xml.read(cut(bytes, 1))))
        .usingRecursiveComparison()
        .withEqualsForType(Double::equals, Double.class)
        .isEqualTo(whole);
    return whole;
  }

  /** The message of the fault, which must not depend on the cuts either. */
  static String fault(Xml<?> xml, String text) {
    List<String> messages = new ArrayList<>();
    for (int size : List.of(1, 1 << 20)) {
      assertThatThrownBy(() -> all(xml.read(cut(text.getBytes(UTF_8), size))))
          .isInstanceOfSatisfying(DocumentException.class, e -> messages.add(e.getMessage()));
    }
    assertThat(messages.get(0)).isEqualTo(messages.get(1));
    return messages.get(0);
  }

  /** Writes, and has the JDK's validator check the output against the generated schema. */
  static <T> byte[] write(Xml<T> xml, List<? extends T> objects) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    for (ByteBuffer buffer : all(xml.write(Flux.fromIterable(objects)))) {
      byte[] bytes = new byte[buffer.remaining()];
      buffer.get(bytes);
      out.writeBytes(bytes);
    }
    try {
      validate(xml, out.toByteArray());
    } catch (SAXException | IOException e) {
      throw new AssertionError(out.toString(UTF_8) + "\n" + xml.xsd(), e);
    }
    return out.toByteArray();
  }

  /** What {@link #write} puts within the root. */
  static <T> String body(Xml<T> xml, List<? extends T> objects) {
    return new String(write(xml, objects), UTF_8).replaceAll("^.*?instance\">|</records>$", "");
  }

  static void validate(Xml<?> xml, byte[] document) throws SAXException, IOException {
    SchemaFactory.newDefaultInstance()
        .newSchema(new StreamSource(new StringReader(xml.xsd())))
        .newValidator()
        .validate(new StreamSource(new ByteArrayInputStream(document)));
  }

  static <T> List<T> all(Flux<T> flux) {
    return flux.subscribeOn(Schedulers.parallel()).collectList().block();
  }
}
