package dev.sluice.documents.xml;

import static dev.sluice.documents.Texts.cut;
import static dev.sluice.documents.xml.Documents.all;
import static dev.sluice.documents.xml.Documents.fault;
import static dev.sluice.documents.xml.Documents.read;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sluice.documents.BadRecord;
import dev.sluice.documents.DocumentException;
import dev.sluice.mapping.Column;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.NullUnmarked;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import reactor.core.publisher.Flux;
import reactor.test.StepVerifier;

@NullUnmarked
class ReadingTest {
  record Track(
      long id,
      @Column(required = true) String name,
      @Column(defaultValue = "0.99") BigDecimal unitPrice) {}

  private static final Xml<Track> XML = Xml.of(Track.class);
  private static final Track ONE = new Track(1, "Café", new BigDecimal("0.99"));
  private static final String RECORD = "<Track><id>1</id><name>Café</name></Track>";

  @Test
  void namesAndFormsMayVary() {
    assertThat(
            read(
                XML,
                """
        <?xml version="1.0"?>
        <!-- a > b -->
        <export><title>Tracks</title>
          <track ID="1" name="Café" extra="x > y"/>
          <TRACK><unit_price> 0.99 </unit_price><Name>C<!-- - -->a<![CDATA[f]]>&#xE9;</Name><more><id>2</id></more><id>1</id></TRACK>
          <Track><id>1</id><name>Café</name><unit-price/></Track>
        </export>
        """))
        .containsExactly(ONE, ONE, ONE);
  }

  @Test
  void theEncodingIsFoundFromTheBytesOrTheDeclaration() {
    String declared = "<?xml version='1.0' encoding='%s'?>\r\n" + RECORD;
    for (String encoding : List.of("UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE")) {
      for (String text :
          List.of(
              RECORD,
              "\uFEFF" + RECORD,
              "\r\n" + declared.formatted("UTF-16"),
              "\uFEFF" + declared.formatted("windows-1252"))) {
        assertThat(read(XML, text.getBytes(Charset.forName(encoding)))).containsExactly(ONE);
      }
    }
    assertThat(read(XML, declared.formatted("windows-1252").getBytes(ISO_8859_1)))
        .containsExactly(ONE);
    assertThat(read(XML.charset(ISO_8859_1), RECORD.getBytes(ISO_8859_1))).containsExactly(ONE);
    assertThatThrownBy(() -> read(XML, RECORD.getBytes(ISO_8859_1)))
        .hasMessageStartingWith("Line 1, column 27: expected text in UTF-8.");
    assertThat(fault(XML, declared.formatted("klingon"))).contains("an encoding that Java knows");
  }

  @Test
  void aPathPicksRecordsOutOfALargerDocument() {
    String text = "<a><b><song id='1' name='x'/></b><c><d><song id='2' name='x'/></d></c></a>";
    assertThat(read(XML.at("/a/b/song"), text)).extracting(Track::id).containsExactly(1L);
    assertThat(read(XML.at("/a/*/*/song"), text)).extracting(Track::id).containsExactly(2L);
    assertThat(read(XML.at("//song"), text)).extracting(Track::id).containsExactly(1L, 2L);
    assertThat(read(XML.at("d/song"), text)).extracting(Track::id).containsExactly(2L);
    assertThat(read(XML.at("/song"), text)).isEmpty();
    assertThat(fault(XML, text))
        .startsWith("Line 1, column 4: expected <Track>")
        .contains("at(...)");
    assertThatThrownBy(() -> XML.at("song[1]")).isInstanceOf(IllegalArgumentException.class);
  }

  @Test
  void aFaultGivesLineColumnFieldAndWhatWasExpected() {
    assertThat(fault(XML, "<r>\r\n<Track>\r<name>😀é</name><id>one</id></Track></r>"))
        .isEqualTo("Line 3, column 16, field Track.id: expected a whole number of 64 bits.");
    assertThat(fault(XML, "<r>\n <Track id='1'/></r>"))
        .isEqualTo("Line 2, column 2, field Track.name: expected a value, as name is required.");
    assertThat(fault(XML, "<Track id='1'><id>2</id></Track>"))
        .isEqualTo("Line 1, column 15, field Track.id: expected at most 1 of <id>.");
    assertThat(fault(XML, "<Track><id><n/></id></Track>")).contains("no element within <id>");
    assertThat(fault(XML, "<Track>1</Track>")).contains("rather than text");
    assertThat(fault(XML.strict(), "<Track id='1' name='a'><year/></Track>"))
        .contains("column 24", "no element <year>");
    assertThat(fault(XML.strict(), "<Track id='1' name='a' year='1'/>"))
        .contains("no attribute year");
  }

  record Poll(
      @XmlValues({"yes", "no"}) String answer, @XmlElement(min = 1, max = 2) List<Byte> votes) {
    Poll {
      if (answer == null) {
        throw new IllegalArgumentException();
      }
    }
  }

  @Test
  void valuesAndOccurrencesAreChecked() {
    Xml<Poll> xml = Xml.of(Poll.class);
    String poll = "<Poll answer='%s'><votes>%s</votes></Poll>";
    assertThat(fault(xml, poll.formatted("maybe", "")))
        .endsWith("Poll.answer: expected one of yes, no.");
    assertThat(fault(xml, poll.formatted("no", "")))
        .endsWith("column 19, field Poll.votes: expected at least 1 of <item>.");
    assertThat(fault(xml, poll.formatted("no", "<item>1</item>".repeat(3))))
        .endsWith("column 54, field Poll.votes: expected at most 2 of <item>.");
    assertThat(fault(xml, poll.formatted("no", "<item>300</item>")))
        .contains("Poll.votes: expected a value that fits");
    assertThat(fault(xml, poll.formatted("", "<item>1</item>")))
        .contains("values that its constructor");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "id,name",
        "<r>",
        "<r><Track id='1",
        "<r></s>",
        "<r/><r/>",
        "<r/>junk",
        "<r>a & b</r>",
        "<r a=1/>",
        "<r a='1' a='2'/>",
        "<p:r/>",
        "<r>\u0001</r>",
        "<r>&#0;</r>",
        "<r>&nbsp;</r>",
        "<>",
        "<<r/>",
        "</r>",
        "<r/><!DOCTYPE r>"
      })
  void malformedXmlIsRefusedEvenWithAHandler(String text) {
    assertThat(fault(XML.onBadRecord(fault -> {}), text)).startsWith("Line 1, column ");
  }

  record Loose(Long id, String name) {}

  @Test
  void aRecordInWhichNothingBindsIsNotReadAsNulls() {
    assertThat(fault(Xml.of(Loose.class), "<Loose><row><id>1</id></row></Loose>"))
        .contains("some of the names id, name", "at(...)");
  }

  @Test
  void badRecordsGoToAHandlerAndTheRestContinue() {
    String text =
        "<r>\n<Track id='x'><a><b/></a></Track>\n"
            + RECORD
            + "\n<Track><id>x</id><name/></Track>\n<Track/>\n<Track><id><a/></id></Track>"
            + RECORD
            + "</r>";
    Flux<ByteBuffer> upload = cut(text.getBytes(UTF_8), 9);
    List<BadRecord> rejects = new ArrayList<>();
    // snippet: xml-read
    Flux<Track> tracks = Xml.of(Track.class).onBadRecord(rejects::add).read(upload);
    Flux<ByteBuffer> export = Xml.of(Track.class).root("tracks").indented().write(tracks);
    // end snippet
    assertThat(all(XML.read(export))).containsExactly(ONE, ONE);
    assertThat(rejects)
        .map(bad -> bad.reason().line() + " " + bad.text())
        .containsExactly(
            "2 <Track id='x'><a><b/></a></Track>",
            "4 <Track><id>x</id><name/></Track>",
            "5 <Track/>",
            "6 <Track><id><a/></id></Track>");
  }

  @Test
  void recordsBeforeAFaultAreEmittedAndNoneAheadOfDemand() {
    byte[] text = ("<r>" + RECORD + RECORD + "<Track/></r>").getBytes(UTF_8);
    StepVerifier.create(XML.read(cut(text, 1000)), 1)
        .expectNext(ONE)
        .thenRequest(2)
        .expectNext(ONE)
        .verifyError(DocumentException.class);
  }

  @Test
  void demandAndCancellationReachTheSource() {
    AtomicInteger taken = new AtomicInteger();
    AtomicBoolean cancelled = new AtomicBoolean();
    Flux<ByteBuffer> endless =
        Flux.just(RECORD)
            .repeat()
            .startWith("<r>")
            .map(UTF_8::encode)
            .doOnNext(buffer -> taken.incrementAndGet())
            .doOnCancel(() -> cancelled.set(true));
    StepVerifier.create(XML.read(endless), 2).expectNext(ONE, ONE).thenCancel().verify();
    assertThat(taken).hasValueLessThan(7);
    assertThat(cancelled).isTrue();

    taken.set(0);
    StepVerifier.create(
            XML.write(Flux.just(ONE).repeat().doOnNext(track -> taken.incrementAndGet())), 2)
        .expectNextCount(2)
        .thenCancel()
        .verify();
    assertThat(taken).hasValueLessThan(4);
  }

  @Test
  void limitsRefuseEndlessInputAndCanBeChanged() {
    assertThat(read(XML.maxRecordSize(43), "<r>" + RECORD.repeat(5) + "</r>")).hasSize(5);
    assertThat(fault(XML.maxRecordSize(42), "<r>" + RECORD + "</r>"))
        .startsWith("Line 1, column 4: expected a record of at most 42 bytes");
    assertThat(fault(XML.maxDepth(1), RECORD)).contains("at most 1 levels");
    for (String start : List.of("<Track><name>", "<r a='", "<!--", "<r><![CDATA[")) {
      assertThatThrownBy(
              () ->
                  all(
                      XML.maxRecordSize(9999)
                          .read(Flux.just("a>").repeat().startWith(start).map(UTF_8::encode))))
          .hasMessageContaining("maxRecordSize");
    }
    assertThatThrownBy(() -> all(XML.read(Flux.just("<a>").repeat().map(UTF_8::encode))))
        .hasMessageContaining("at most 200 levels");
  }
}
