package dev.sluice.documents.xml;

import static dev.sluice.documents.xml.Documents.body;
import static dev.sluice.documents.xml.Documents.fault;
import static dev.sluice.documents.xml.Documents.read;
import static dev.sluice.documents.xml.Documents.write;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sluice.mapping.Column;
import dev.sluice.mapping.Embedded;
import dev.sluice.mapping.HasMany;
import java.util.List;
import org.jspecify.annotations.NullUnmarked;
import org.junit.jupiter.api.Test;

/** The rare rules that the manual states. */
@NullUnmarked
class EdgesTest {
  record Note(String text) {}

  record Body(@XmlText String text, String lang) {}

  record Album(
      Long id,
      @XmlElement(inline = true) List<String> tags,
      @XmlElement(inline = true) @HasMany List<Song> songs,
      @Embedded Body body) {}

  record Song(Long id, Long albumId) {}

  record Order(
      int count, @XmlAttribute @Column(defaultValue = "web") @XmlValues("web") String channel) {}

  @Test
  void readingUndoesOnlyTheCodesThatWritingMakes() {
    Xml<Note> xml = Xml.of(Note.class);
    assertThat(body(xml, List.of(new Note("\u0001_x0001_")))).contains("_x0001__x005F_x0001_");
    assertThat(xml.parse("<Note text='_x0041_'/>").text()).isEqualTo("_x0041_");
  }

  @Test
  void someNullsCannotBeToldFromEmptiness() {
    Xml<Album> xml = Xml.of(Album.class);
    assertThat(read(xml, write(xml, List.of(new Album(1L, null, List.of(), new Body(null, null))))))
        .containsExactly(new Album(1L, List.of(), null, null));
    assertThatThrownBy(() -> Xml.of(Order.class).format(new Order(1, null)))
        .hasMessageContaining("Order.channel");
  }

  @Test
  void aPrimitiveIsRequiredAndWritingDoesNotValidate() {
    Xml<Order> xml = Xml.of(Order.class);
    assertThat(fault(xml, "<Order channel='web'/>")).contains("count is required");
    assertThat(fault(xml, "<Order count=''/>")).contains("count is required");
    assertThat(fault(xml, xml.format(new Order(1, "fax")))).contains("one of web");
  }

  @Test
  void theDefaultsOfADoctypeDoNotApply() {
    assertThat(read(Xml.of(Note.class), "<!DOCTYPE Note [<!ATTLIST Note text CDATA 'a'>]><Note/>"))
        .containsExactly(new Note(null));
  }

  @Test
  void aLimitEndsTheStreamEvenWithAHandler() {
    Xml<Note> xml = Xml.of(Note.class).onBadRecord(bad -> {});
    assertThat(fault(xml.maxDepth(2), "<Note><a><b/></a></Note>")).contains("maxDepth");
    assertThat(fault(xml.maxRecordSize(20), "<r><!--" + "x".repeat(20) + "--></r>"))
        .contains("maxRecordSize");
  }
}
