package dev.sluice.documents.internal.csv;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import dev.sluice.documents.Texts;
import dev.sluice.documents.internal.TextOptions;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.jspecify.annotations.NullUnmarked;

@NullUnmarked
class CsvCutterTest {
  @Provide
  Arbitrary<List<String>> texts() {
    return Texts.awkward();
  }

  @Property(tries = 300)
  void agreesWithFastCsv(@ForAll("texts") List<String> texts, @ForAll Random random) {
    StringBuilder document = new StringBuilder();
    for (String text : texts) {
      // FastCSV loses the record after a lone CR within quotes; RoundTripTest covers those.
      String cell = Objects.toString(text, "").replace("\r", "\r\n");
      boolean quote = random.nextBoolean() || cell.matches("(?s) *\".*|.*[,\r\n].*");
      document
          .append(",")
          .append(quote ? '"' + cell.replace("\"", "\"\"") + '"' : cell)
          .append(List.of("", "", "\n", "\r", "\r\n").get(random.nextInt(5)));
    }
    CsvCutter cutter = new CsvCutter(new TextOptions());
    cutter.delimiter(',');
    List<String> records = new ArrayList<>();
    Consumer<CsvCutter> drain =
        t -> {
          while (t.next()) {
            records.add(
                t.line() + IntStream.range(0, t.cells()).mapToObj(t::text).collect(joining("|")));
          }
        };
    String text = "head\n" + document;
    for (ByteBuffer piece : Texts.cut(text.getBytes(UTF_8), 1 + random.nextInt(9)).toIterable()) {
      cutter.feed(piece, false);
      drain.accept(cutter);
    }
    cutter.feed(ByteBuffer.allocate(0), true);
    drain.accept(cutter);
    Stream<CsvRecord> expected =
        CsvReader.builder()
            .allowExtraFields(true)
            .allowMissingFields(true)
            .ofCsvRecord(text)
            .stream();
    assertThat(records)
        .isEqualTo(
            expected
                .map(row -> row.getStartingLineNumber() + String.join("|", row.getFields()))
                .toList());
  }
}
