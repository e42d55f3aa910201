package dev.sluice.documents;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sluice.documents.xml.Xml;
import dev.sluice.mapping.Embedded;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.NullUnmarked;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import reactor.core.publisher.Flux;

@NullUnmarked
class FieldNamesTest {
  record Post(String id, String tags, String title, String body) {}

  record Stranger(String nothing) {}

  record Place(String city) {}

  record Shop(Long id, @Embedded Place place, String amount) {}

  private static final String CSV = "ID,Tags,Seen,title\n1,\"[1]\",x,t";
  private static final String JSON =
      "{\"ID\":1,\"Tags\":[\"a\"]}\n{\"Tags\":{\"a\":1},\"Seen\":{\"by\":1},\"title\":\"t\"}";
  private static final String XML =
      "<r><p ID='1'><Tags><item>a</item></Tags></p><p><Tags><a/></Tags><Seen><by/></Seen><title/></p></r>";

  static Flux<ByteBuffer> bytes(String text) {
    return Texts.cut(text.getBytes(UTF_8), 3);
  }

  private static <T> Map<String, RecordFormat<T>> documents(Class<T> type) {
    return Map.of(CSV, Csv.of(type), JSON, JsonLines.of(type), XML, Xml.of(type).at("/*/*"));
  }

  @Test
  void aValueThatDoesNotFitHidesNoLaterName() {
    documents(Post.class)
        .forEach(
            (text, format) -> {
              assertThat(format.propertiesIn(bytes(text)).block())
                  .containsExactly("id", "tags", "title");
              assertThat(format.fieldsIn(bytes(text)).block())
                  .containsExactly("ID", "Tags", "Seen", "title");
              assertThat(format.unknownFieldsIn(bytes(text)).block()).containsExactly("Seen");
            });
  }

  @Test
  void theMappingNeedKnowNoneOfTheFields() {
    documents(Stranger.class)
        .forEach(
            (text, format) ->
                assertThat(format.fieldsIn(bytes(text)).block())
                    .containsExactly("ID", "Tags", "Seen", "title")
                    .isEqualTo(format.unknownFieldsIn(bytes(text)).block()));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "a,b c,d",
        "a;b c;d\n1,5;2,5;3,5\n1,5;2,5;3,5",
        "Sales, 2024\n\na\tb c\td\n1\t2\t3\n",
        "Sales,,\n\"a\", b c ,d,\n1,2,3,\n",
        "sep=:\na:b c:d\n1:2:3",
        "a|b c|d\n1\n2\n",
        "a,b c,d\n1,2,3,4\n1,2,3,4\n"
      })
  void anUnknownHeaderIsFoundByItsShape(String text) {
    assertThat(Csv.of(Stranger.class).fieldsIn(bytes(text)).block())
        .containsExactly("a", "b c", "d");
    String longer = text + "\n" + (text.lines().reduce("", (a, b) -> b) + "\n").repeat(200);
    assertThat(Csv.of(Post.class).fieldsIn(bytes(longer)).block()).containsExactly("a", "b c", "d");
  }

  @Test
  void aValueBeyondTheLastNameIsRefusedOnlyOnRequest() {
    Flux<ByteBuffer> text = bytes("Posts\n\nid,tags,title,body,\n1,a,b,c,d\n");
    Csv<Post> posts = Csv.of(Post.class);
    assertThat(posts.titleRowsIn(text).block()).isOne();
    assertThat(posts.read(text).single().block()).isEqualTo(new Post("1", "a", "b", "c"));
    assertThatThrownBy(() -> posts.refuseUnnamedCells().read(text).blockLast())
        .hasMessageContainingAll("Line 4, column 5", "has no name");
  }

  @Test
  void aRowOfNumbersIsNoHeader() {
    assertThatThrownBy(() -> Csv.of(Stranger.class).fieldsIn(bytes("1,2.5\n3,4")).block())
        .hasMessageContaining("withoutHeader");
    assertThat(Csv.of(Stranger.class).fieldsIn(bytes("")).block()).isEmpty();
  }

  @Test
  void aMalformedRecordIsAnErrorUnlessThereIsAHandler() {
    Flux<ByteBuffer> json = bytes("{\"id\":1}\n{\"body\":1,oops\n{\"title\":1}");
    JsonLines<Post> posts = JsonLines.of(Post.class);
    assertThatThrownBy(() -> posts.propertiesIn(json).block()).hasMessageContaining("Line 2");
    JsonLines<Post> tolerant =
        posts.onBadRecord(
            bad -> {
              throw new AssertionError();
            });
    assertThat(tolerant.propertiesIn(json).block()).containsExactly("id", "title");
    assertThatThrownBy(() -> Xml.of(Post.class).fieldsIn(bytes("<Post><id></Post>")).block())
        .isInstanceOf(DocumentException.class);
  }

  @Test
  void aNestedObjectIsOneFieldUnlessAPropertyReadsWithinIt() {
    Flux<ByteBuffer> json =
        bytes(
            "{\"place\":null,\"a\":{\"x\":1}}\n{\"place\":{\"zip\":1}}\n{\"place\":{\"city\":1}}");
    JsonLines<Shop> shops = JsonLines.of(Shop.class);
    assertThat(shops.fieldsIn(json).block()).isEqualTo(List.of("a", "place.zip", "place.city"));
    assertThat(shops.unknownFieldsIn(json).block()).containsExactly("a", "place.zip");
  }
}
