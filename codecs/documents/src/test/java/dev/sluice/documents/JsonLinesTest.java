package dev.sluice.documents;

import static dev.sluice.documents.Texts.assertRefused;
import static dev.sluice.documents.Texts.read;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.mapping.Embedded;
import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.NullUnmarked;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import reactor.core.publisher.Flux;

@NullUnmarked
class JsonLinesTest {
  enum Size {
    SMALL,
    LARGE
  }

  record Place(String city) {}

  record Item(Long id, String itemName, int count, Size size, @Embedded Place place) {}

  private static final JsonLines<Item> JSON = JsonLines.of(Item.class);

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16", "UTF-16LE", "windows-1252"})
  void namesMayBeSpeltAndNestedInOtherWays(String charset) {
    String text =
        "{\"ID\":\"1\",\"itemName\":\"é\",\"count\":2.0,\"x\":[{\"id\":5}],\"y\":{\"id\":6},\"place\":{\"city\":\"Oslo\"}}\r\n\r\n {\"count\":3}";
    assertThat(read(JSON, text.getBytes(Charset.forName(charset))))
        .containsExactly(
            new Item(1L, "é", 2, null, new Place("Oslo")), new Item(null, null, 3, null, null));
  }

  @Test
  void anErrorGivesLineFieldAndWhatWasExpected() {
    assertRefused(
        JSON, "\n{\"count\":1.5}", "Line 2, column 10, field count: expected a whole number");
    assertRefused(JSON, "{\"count\":1,\"size\":\"HUGE\"}", "field size", "one of SMALL, LARGE");
    assertRefused(JSON, "{\"id\":1}", "field count: expected a value");
    assertRefused(JSON, "{\"count\":1,\"count\":2}", "one member");
    assertRefused(JSON, "{\"count\":1}{}", "line to end");
    assertRefused(JSON, "{\"count\":1}\n[{\"count\":1}]", "one JSON object");
    assertRefused(JSON, "{\"other\":1}", "some of the names");
    assertRefused(JSON.maxDepth(3), "{\"x\":[[[1]]]}", "maxDepth");
  }

  @Test
  void aLaterLineSettlesTheOrderOfADate() {
    record Visit(LocalDate day) {}
    JsonLines<Visit> visits = JsonLines.of(Visit.class);
    Visit april = new Visit(LocalDate.of(2024, 4, 3));
    String doubtful = "{\"day\":\"03/04/2024\"}\n";
    assertRefused(visits, doubtful, "Line 1, column 8, field day", "dateOrder");
    assertThat(read(visits.dateOrder(DateOrder.DAY_FIRST), doubtful)).containsExactly(april);
    assertThat(read(visits, doubtful + "{\"day\":\"25/12/2024\"}")).hasSize(2).startsWith(april);
  }

  @Test
  void aBadLineSpoilsNoOther() {
    List<BadRecord> bad = new ArrayList<>();
    Flux<ByteBuffer> bytes = Flux.just(UTF_8.encode("{\"count\":1}\n{\"count\":\n{\"count\":3}"));
    assertThat(JSON.onBadRecord(bad::add).read(bytes).map(Item::count).collectList().block())
        .containsExactly(1, 3);
    assertThat(bad).extracting(BadRecord::text).containsExactly("{\"count\":");
  }
}
