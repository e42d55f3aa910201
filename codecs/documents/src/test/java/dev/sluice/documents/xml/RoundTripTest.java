package dev.sluice.documents.xml;

import static dev.sluice.documents.Texts.cut;
import static dev.sluice.documents.xml.Documents.all;
import static dev.sluice.documents.xml.Documents.body;
import static dev.sluice.documents.xml.Documents.read;
import static dev.sluice.documents.xml.Documents.write;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sluice.documents.DocumentException;
import dev.sluice.error.MappingException;
import dev.sluice.mapping.Binary;
import dev.sluice.mapping.Column;
import dev.sluice.mapping.Converter;
import dev.sluice.mapping.Embedded;
import dev.sluice.mapping.Mapping;
import dev.sluice.mapping.Mappings;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.UUID;
import javax.xml.XMLConstants;
import org.jspecify.annotations.NullUnmarked;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.xml.sax.SAXException;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

@NullUnmarked
class RoundTripTest {
  enum Mood {
    CALM,
    WILD
  }

  @SuppressWarnings("ArrayRecordComponent") // Compared field by field.
  record Values(
      boolean flag,
      Byte tiny,
      Long big,
      Float real,
      Double wide,
      BigDecimal exact,
      Character letter,
      UUID uuid,
      Instant instant,
      LocalDate date,
      LocalTime time,
      LocalDateTime dateTime,
      Duration duration,
      byte[] bytes,
      Mood mood,
      List<String> tags,
      int[] numbers,
      List<Mood> moods) {}

  record Body(@XmlText(cdata = true) String text, String lang) {}

  record Note(
      @XmlAttribute String title, String plain, @XmlElement(cdata = true) String code, Body body) {}

  @Test
  void everyKindOfValueSurvives() {
    List<Values> values =
        List.of(
            new Values(
                true,
                (byte) -7,
                Long.MIN_VALUE,
                Float.NEGATIVE_INFINITY,
                1e-300,
                new BigDecimal("0.000000010"),
                ' ',
                new UUID(1, 2),
                Instant.EPOCH,
                LocalDate.of(12345, 1, 2),
                LocalTime.NOON,
                LocalDateTime.of(2024, 2, 29, 0, 0),
                Duration.ofMillis(-61_500),
                new byte[] {0, -1},
                Mood.WILD,
                Arrays.asList("", null, " a "),
                new int[] {1, 2},
                List.of(Mood.CALM)),
            new Values(
                false,
                null,
                null,
                null,
                Double.NaN,
                null,
                null,
                null,
                null,
                null,
                null,
                null,
                null,
                new byte[0],
                null,
                List.of(),
                new int[0],
                null),
            new Values(
                false, null, null, null, null, null, null, null, null, null, null, null, null, null,
                null, null, null, null));
    for (Xml<Values> xml : List.of(Xml.of(Values.class), Xml.of(Values.class).indented())) {
      assertThat(read(xml, write(xml, values)))
          .usingRecursiveComparison()
          .withEqualsForType(Double::equals, Double.class)
          .isEqualTo(values);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16", "UTF-16LE", "ISO-8859-1", "US-ASCII", "Shift_JIS"})
  void anyTextSurvivesInAnyPlaceAndEncoding(String encoding) {
    List<String> atoms =
        List.of(
            "a", " ", "\t", "\r", "\n", "\r\n", "\0", "\u001b", "\u0085", "\u2028", "\uFFFF",
            "\uFEFF", "\uD800", "é", "語", "😀", "<", ">", "&", "&amp;", "\"", "'", "]", "]]>", "_",
            "_x0001", "_x0001_", "_x005F_", "_x0041_");
    Random random = new Random(8);
    List<Note> notes =
        new ArrayList<>(
            List.of(new Note(null, null, null, null), new Note("", "", "", new Body(null, "en"))));
    for (int i = 0; i < 200; i++) {
      String text =
          random.ints(random.nextInt(7), 0, atoms.size()).mapToObj(atoms::get).collect(joining());
      notes.add(new Note(text, text, text, new Body(text, text)));
    }
    Xml<Note> xml = Xml.of(Note.class).indented();
    assertThat(read(xml, write(xml.charset(Charset.forName(encoding)), notes))).isEqualTo(notes);
  }

  // snippet: xml-annotations
  @XmlType(value = "order", namespace = "urn:shop")
  record Order(
      @XmlAttribute long number,
      @XmlAttribute @Column(defaultValue = "web") @XmlValues({"web", "phone"}) String channel,
      @XmlElement(value = "tag", inline = true, max = 3) List<String> tags,
      @XmlElement(nil = true) LocalDate shipped,
      @XmlElement(min = 1) List<Payment> payments) {}

  sealed interface Payment {}

  record Cash(@XmlText BigDecimal amount, String currency) implements Payment {}

  record Voucher(@XmlElement(cdata = true) String code) implements Payment {}

  // end snippet

  private static final Order ORDER =
      new Order(
          7,
          "web",
          List.of("gift"),
          null,
          List.of(new Cash(new BigDecimal("9.50"), "EUR"), new Voucher("A&B")));

  @Test
  void annotationsShapeTheDocument() {
    Xml<Order> xml = Xml.of(Order.class).root("orders").indented();
    byte[] written = write(xml, List.of(ORDER));
    assertThat(new String(written, UTF_8))
        .isEqualTo(
            """
        <?xml version="1.0" encoding="UTF-8"?>
        <orders xmlns="urn:shop" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance">
          <order number="7" channel="web">
            <tag>gift</tag>
            <shipped xsi:nil="true"/>
            <payments>
              <Cash currency="EUR">9.50</Cash>
              <Voucher>
                <code><![CDATA[A&B]]></code>
              </Voucher>
            </payments>
          </order>
        </orders>
        """);
    assertThat(read(xml.strict(), written)).containsExactly(ORDER);
    assertThat(xml.parse(xml.format(ORDER))).isEqualTo(ORDER);
  }

  @Test
  void theSchemaRefusesWhatTheReaderRefuses() {
    Xml<Order> xml = Xml.of(Order.class);
    String good = xml.format(ORDER);
    for (String bad :
        List.of(
            good.replace("web", "fax"),
            good.replace(" number=\"7\"", ""),
            good.replace("9.50", "much"),
            good.replace("<tag>gift</tag>", "<tag/>".repeat(4)),
            good.replaceAll("<Cash.*</Voucher>", ""))) {
      assertThatThrownBy(() -> Documents.validate(xml, bad.getBytes(UTF_8)))
          .isInstanceOf(SAXException.class)
          .hasMessageStartingWith("cvc-");
      assertThatThrownBy(() -> xml.parse(bad)).isInstanceOf(DocumentException.class);
    }
  }

  record Till(
      Payment last,
      @XmlElement(inline = true) Payment first,
      @Column(defaultValue = "1") Integer lane) {}

  @Test
  void subtypesAreChosenByElementName() {
    List<Payment> payments = ORDER.payments();
    assertThat(read(Xml.of(Payment.class), write(Xml.of(Payment.class), payments)))
        .isEqualTo(payments);
    List<Till> tills =
        List.of(new Till(payments.get(0), payments.get(1), 2), new Till(null, null, null));
    assertThat(read(Xml.of(Till.class), write(Xml.of(Till.class), tills))).isEqualTo(tills);
  }

  @XmlType(namespace = "urn:feed")
  record Entry(
      String link,
      @XmlElement(value = "link", namespace = "urn:atom") String self,
      @XmlAttribute(namespace = XMLConstants.XML_NS_URI) String lang,
      @XmlAttribute(namespace = "urn:atom") int rank) {}

  @Test
  void namespacesTellLikeNamesApartUnderAnyPrefix() {
    Xml<Entry> xml = Xml.of(Entry.class);
    List<Entry> entries = List.of(new Entry("a", "b", "en", 3));
    assertThat(read(xml, write(xml, entries))).isEqualTo(entries);
    assertThat(
            read(
                xml,
                """
        <f:Entry xmlns:f="urn:feed" xmlns:t="urn:atom" xmlns:o="urn:other" xml:lang="en" t:rank="3">
          <o:link>c</o:link><t:link>b</t:link><f:link>a</f:link>
        </f:Entry>"""))
        .isEqualTo(entries);
  }

  record Sku(String text) {}

  record Size(int width, String secret) {}

  static class Product {
    Sku sku;
    @Embedded Size size;
    transient String cached = "fresh";
  }

  @Test
  void mappingsAndConvertersApplyToMutableClassesToo() {
    Mappings mappings =
        Mappings.standard()
            .with(Converter.of(Sku.class, String.class, Sku::text, Sku::new))
            .with(Mapping.of(Product.class).property("size.secret", secret -> secret.ignore()));
    Product product = new Product();
    product.sku = new Sku("X1");
    product.size = new Size(3, "hidden");
    Xml<Product> xml = Xml.of(Product.class, mappings);
    assertThat(body(xml, List.of(product)))
        .isEqualTo("<Product><sku>X1</sku><size><width>3</width></size></Product>");
    assertThat(xml.parse(xml.format(product)))
        .extracting(it -> it.sku, it -> it.size, it -> it.cached)
        .containsExactly(product.sku, new Size(3, null), "fresh");
  }

  record Scan(Binary content) {}

  @Test
  void aBinaryIsWrittenAsItIsRead() {
    Flux<ByteBuffer> endless = Flux.generate(sink -> sink.next(ByteBuffer.allocate(3000)));
    List<ByteBuffer> start =
        all(Xml.of(Scan.class).write(Mono.just(new Scan(Binary.of(endless)))).take(4));
    assertThat(start.subList(1, 4))
        .allSatisfy(
            chunk -> assertThat(UTF_8.decode(chunk).toString()).isEqualTo("A".repeat(4000)));

    byte[] content = new byte[1000];
    new Random(1).nextBytes(content);
    Xml<Scan> xml = Xml.of(Scan.class).charset(UTF_16);
    byte[] written = write(xml, List.of(new Scan(Binary.of(cut(content, 7)))));
    assertThat(all(xml.read(cut(written, 5)))).containsExactly(new Scan(Binary.of(content)));
  }

  @Test
  void noObjectsMakeAnEmptyDocument() {
    assertThat(read(Xml.of(Note.class), write(Xml.of(Note.class), List.of()))).isEmpty();
  }

  record Listed(@XmlAttribute List<String> tags) {}

  record Clash(String a, @XmlElement("a") String b) {}

  record Keyed(Map<String, String> pairs) {}

  @Test
  void aBadBindingFailsAtOnce() {
    assertThatThrownBy(() -> Xml.of(Listed.class))
        .isInstanceOf(MappingException.class)
        .hasMessageContaining("Listed.tags is not a single value");
    assertThatThrownBy(() -> Xml.of(Clash.class))
        .hasMessageContaining("Clash.b is bound to the same place");
    assertThatThrownBy(() -> Xml.of(Keyed.class))
        .hasMessageContaining("Keyed.pairs: Map cannot be bound");
  }
}
