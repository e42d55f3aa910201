package dev.sluice.documents.xml;

import static dev.sluice.documents.xml.Documents.all;
import static dev.sluice.documents.xml.Documents.fault;
import static dev.sluice.documents.xml.Documents.read;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sluice.documents.Texts;
import dev.sluice.mapping.Column;
import dev.sluice.mapping.Mappings;
import dev.sluice.mapping.Property;
import dev.sluice.mapping.Table;
import java.nio.ByteBuffer;
import java.util.List;
import org.jspecify.annotations.NullUnmarked;
import org.junit.jupiter.api.Test;
import reactor.core.publisher.Flux;

@NullUnmarked
class MixedRecordsTest {
  @Table("styles")
  record Genre(String name) {}

  private static final Xml<Genre> XML = Xml.of(Genre.class).at("/*/*");
  private static final String ARTIST = "<Artist name='Abba'/>";
  private static final Genre ROCK = new Genre("Rock");

  private static Flux<ByteBuffer> bytes(String text) {
    return Texts.cut(text.getBytes(UTF_8), 5);
  }

  @Test
  void theElementsNamedForTheClassOrTableAreTaken() {
    for (String name : List.of("Genre", "STYLES", "Style")) {
      String rock = "<" + name + " name='Rock'/>";
      String text = "<Data>" + rock + "<Artist name='Abba' born='1'/>" + rock + "</Data>";
      assertThat(read(XML, text)).containsExactly(ROCK, ROCK);
      assertThat(XML.fieldsIn(bytes(text)).block()).containsExactly("name");
    }
  }

  @Test
  void recordsOfOneNameMayHaveAnyName() {
    String schema = "<xs:schema xmlns:xs='http://www.w3.org/2001/XMLSchema'><xs:a/></xs:schema>";
    assertThat(read(XML, "<Data>" + schema + "<a name='Rock'/><A name='Rock'/></Data>"))
        .containsExactly(ROCK, ROCK);
  }

  @Test
  void anyOtherMixtureIsRefusedEvenWithAHandler() {
    String text = "<Data>" + ARTIST + "<Album name='x'/></Data>";
    assertThat(fault(XML.onBadRecord(bad -> {}), text))
        .contains("<Artist> and <Album>", "at(...)", "/Data/Artist");
    assertThatThrownBy(() -> XML.propertiesIn(bytes(text)).block()).hasMessageContaining("<Album>");
    assertThat(XML.narrowedTo(bytes(text)).block()).isSameAs(XML);
  }

  @Test
  void narrowingFindsOurElementsBehindOthers() {
    String text = "<Data>" + ARTIST + "<Album/><Genre name='Rock'/>" + ARTIST + "</Data>";
    assertThat(all(XML.narrowedTo(bytes(text)).flatMapMany(xml -> xml.read(bytes(text)))))
        .containsExactly(ROCK);
  }

  record Awkward(
      @Column("1 price") String a, @Column("µg") String b, @Column("é:_x0041_") String c) {}

  @Test
  void aColumnThatXmlCannotNameIsWrittenWithCodes() {
    var model = Mappings.standard().model(Awkward.class);
    Mappings rows =
        Mappings.standard()
            .withRows(
                model.table(),
                model.properties().stream().map(Property::column).toList(),
                List.of());
    Xml<Object[]> xml = Xml.of(Object[].class, rows);
    Object[] row = {"a", "b", "c"};
    String text = xml.format(row);
    assertThat(text).contains("<_x0031__x0020_price>");
    assertThat(xml.parse(text)).isEqualTo(row);
    assertThat(xml.fieldsIn(bytes(text)).block()).containsExactly("1 price", "µg", "é:_x0041_");
  }
}
