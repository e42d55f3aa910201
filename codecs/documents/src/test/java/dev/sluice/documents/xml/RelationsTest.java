package dev.sluice.documents.xml;

import static dev.sluice.documents.xml.Documents.body;
import static dev.sluice.documents.xml.Documents.read;
import static dev.sluice.documents.xml.Documents.write;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sluice.mapping.BelongsTo;
import dev.sluice.mapping.HasMany;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.NullUnmarked;
import org.junit.jupiter.api.Test;

@NullUnmarked
class RelationsTest {
  record Album(@XmlAttribute Long id, @HasMany List<Track> tracks) {}

  record Track(
      @XmlAttribute Long id,
      @XmlAttribute Long albumId,
      @XmlAttribute Long genreId,
      @BelongsTo Album album,
      @BelongsTo Genre genre) {}

  record Genre(@XmlAttribute Long id, @XmlAttribute String name) {}

  private static final Genre ROCK = new Genre(9L, "Rock");
  private static final List<Album> ALBUMS =
      List.of(
          new Album(
              1L, List.of(new Track(2L, 1L, 9L, null, ROCK), new Track(3L, 1L, 9L, null, ROCK))));
  private static final Xml<Album> XML = Xml.of(Album.class);

  @Test
  void nestedRelationsComeBackAndUnloadedOnesStayNull() {
    List<Album> albums = List.of(ALBUMS.get(0), new Album(4L, List.of()), new Album(5L, null));
    assertThat(read(XML, write(XML, albums))).isEqualTo(albums);
  }

  @Test
  void keysStandForRelatedObjects() {
    Xml<Album> keys = XML.relations(RelationStyle.KEYS);
    assertThat(body(keys, ALBUMS))
        .isEqualTo(
            "<Album id=\"1\"><tracks><Track.ref id=\"2\"/><Track.ref id=\"3\"/></tracks></Album>");
    assertThat(read(keys, write(keys, ALBUMS))).containsExactly(new Album(1L, null));
    Xml<Track> tracks = Xml.of(Track.class).relations(RelationStyle.KEYS);
    assertThat(read(tracks, write(tracks, ALBUMS.get(0).tracks())))
        .extracting(Track::genre)
        .containsOnly(new Genre(9L, null));
  }

  @Test
  void flatWritesEachRelatedObjectOnceAsARecord() {
    byte[] flat = write(XML.relations(RelationStyle.FLAT), ALBUMS);
    assertThat(read(Xml.of(Album.class), flat)).hasSize(1);
    assertThat(read(Xml.of(Track.class), flat)).extracting(Track::id).containsExactly(2L, 3L);
    assertThat(read(Xml.of(Genre.class), flat)).containsExactly(ROCK);
  }

  @Test
  void aCopyOfAnObjectThatIsOpenIsAReference() {
    Album album = new Album(1L, List.of(new Track(2L, null, null, new Album(1L, null), null)));
    assertThat(body(XML, List.of(album)))
        .isEqualTo(
            "<Album id=\"1\"><tracks><Track id=\"2\"><album.ref id=\"1\"/></Track></tracks></Album>");
  }

  static class Person {
    @XmlAttribute Long id;
    @XmlAttribute Long partnerId;
    @BelongsTo Person partner;
  }

  @Test
  void aRingEndsInAReference() {
    Person ann = new Person();
    Person bob = new Person();
    ann.partner = bob;
    bob.partner = ann;
    Xml<Person> xml = Xml.of(Person.class);
    assertThatThrownBy(() -> xml.format(ann)).hasMessageContaining("Person.id is null");
    ann.id = 1L;
    bob.id = 2L;
    assertThat(body(xml, List.of(ann)))
        .isEqualTo("<Person id=\"1\"><partner id=\"2\"><partner.ref id=\"1\"/></partner></Person>");
    for (List<Person> roots : List.of(List.of(ann), List.of(ann, bob))) {
      assertThat(read(xml, write(xml.relations(RelationStyle.FLAT), roots)))
          .extracting(person -> person.partner.id)
          .containsExactly(2L, 1L);
    }
  }

  static class Link {
    Link next = this;
  }

  @Test
  void aRingWithNoKeysMeetsTheDepthLimit() {
    assertThatThrownBy(() -> Xml.of(Link.class).format(new Link()))
        .hasMessageContaining("more than 200 levels");
  }

  @Test
  void objectsAndPropertiesCanBeLeftOutAndChildrenOrdered() {
    // snippet: xml-filter
    Xml<Album> xml =
        Xml.of(Album.class)
            .omit(Track.class, track -> track.genreId() == null)
            .omit(Track::genre)
            .order(Track.class, Comparator.comparing(Track::id).reversed());
    // end snippet
    List<Track> tracks = new ArrayList<>(ALBUMS.get(0).tracks());
    tracks.add(new Track(4L, 1L, null, null, null));
    assertThat(
            read(
                XML,
                write(
                    xml.omit(Album.class, album -> album.id() == 5),
                    List.of(new Album(1L, tracks), new Album(5L, null)))))
        .containsExactly(
            new Album(
                1L, List.of(new Track(3L, 1L, 9L, null, null), new Track(2L, 1L, 9L, null, null))));
  }
}
