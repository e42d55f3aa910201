package dev.sluice.documents;

import static dev.sluice.documents.Texts.assertRefused;
import static dev.sluice.documents.Texts.read;
import static dev.sluice.documents.Texts.write;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.jspecify.annotations.NullUnmarked;
import org.junit.jupiter.api.Test;
import reactor.core.publisher.Flux;
import tools.jackson.databind.json.JsonMapper;

@NullUnmarked
class JsonArrayTest {
  record Item(Integer id, String name, Boolean sold) {}

  private static final JsonLines<Item> JSON = JsonLines.of(Item.class);

  @Test
  void anArrayIsWrittenAsJsonAndReadInAnyLayout() {
    Random random = new Random(2);
    List<String> atoms = List.of("]", "[", "{", "}", ",", "\"", "\\", "\n", "é", " ");
    for (int size = 0; size < 30; size++) {
      List<Item> items = new ArrayList<>();
      for (int i = 0; i < size % 6; i++) {
        String name =
            String.join("", random.ints(5, 0, atoms.size()).mapToObj(atoms::get).toList());
        items.add(new Item(i, name, random.nextBoolean()));
      }
      var tree = JsonMapper.shared().readTree(write(JSON.asArray(), items));
      assertThat(tree.size()).isEqualTo(items.size());
      assertThat(read(JSON, write(JSON.asArray(), items))).isEqualTo(items);
      assertThat(read(JSON, tree.toString())).isEqualTo(items);
      assertThat(read(JSON, "\uFEFF\r\n " + tree.toPrettyString() + "\n")).isEqualTo(items);
    }
  }

  @Test
  void anArrayThatIsCutShortOrMisshapenIsAnErrorEvenWithAHandler() {
    String whole = "[{\"id\":1}, {\"name\":\"]\"}]";
    JsonLines<Item> tolerant = JSON.onBadRecord(bad -> {});
    for (int i = 1; i < whole.length(); i++) {
      assertRefused(tolerant, whole.substring(0, i), "stops short");
    }
    assertRefused(tolerant, "[{} {}]", "Line 1, column 5: expected a comma");
    assertRefused(tolerant, "[{},]", "an element");
    assertRefused(JSON, "[{}]\n[{}]", "Line 2", "one JSON object");
  }

  @Test
  void aFaultIsPlacedInTheDocumentAndSpoilsNoOtherElement() {
    assertRefused(JSON, "[{}, {\"id\":\"x\"}]", "Line 1, column 12, field id");
    assertRefused(JSON, "[\r\n {},\r\n {\r\n  \"id\":\"x\"}]", "Line 4, column 8, field id");
    List<BadRecord> bad = new ArrayList<>();
    assertThat(
            JSON.onBadRecord(bad::add)
                .read(Flux.just(UTF_8.encode("[7,{\"id\":1},{\"id\":},[],{\"id\":2},null]")))
                .map(Item::id)
                .collectList()
                .block())
        .containsExactly(1, 2);
    assertThat(bad).map(BadRecord::text).containsExactly("7", "{\"id\":}", "[]", "null");
  }

  @Test
  void theLimitsHoldForEachElementOfAnEndlessArray() {
    JsonLines<Item> small = JSON.maxRecordSize(20).maxDepth(2);
    Flux<ByteBuffer> endless = Flux.just("{\"id\":1},").repeat().startWith("[").map(UTF_8::encode);
    assertThat(small.read(endless).take(100).count().block()).isEqualTo(100);
    assertRefused(small, "[{\"name\":\"" + "x".repeat(20), "maxRecordSize");
    assertRefused(small, "[{\"x\":[[]]}]", "maxDepth");
  }

  @Test
  void oneAndZeroAreBooleans() {
    assertThat(read(JSON, "[{\"sold\":1},{\"sold\":0},{\"sold\":\"1\"}]"))
        .map(Item::sold)
        .containsExactly(true, false, true);
    assertRefused(JSON, "{\"sold\":2}", "true or false");
  }
}
