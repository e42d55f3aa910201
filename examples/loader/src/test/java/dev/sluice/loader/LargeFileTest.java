package dev.sluice.loader;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.Database;
import dev.sluice.conformance.ChildJvm;
import dev.sluice.documents.Csv;
import dev.sluice.documents.JsonLines;
import dev.sluice.documents.RecordFormat;
import dev.sluice.documents.xml.Xml;
import dev.sluice.local.LocalPostgres;
import dev.sluice.mapping.Table;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.NullUnmarked;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import reactor.core.publisher.Flux;

/**
 * Files much larger than the heap. {@code -Dsluice.test.megabytes=1024} sets their size before any
 * compression.
 */
@Tag("long")
@NullUnmarked
class LargeFileTest {
  @Table("large_file")
  record Note(long number, String body, BigDecimal amount) {}

  @ParameterizedTest
  @ValueSource(strings = {"csv", "csv.gz", "jsonl", "xml"})
  void loadsIntoPostgresWithAHeapOf64Megabytes(String ending, @TempDir Path folder)
      throws IOException {
    int rows = Integer.getInteger("sluice.test.megabytes", 128) * 2048;
    String body = "Forty-odd characters, with \"quotes\" and é. ".repeat(12);
    Path file = folder.resolve("notes." + ending);
    RecordFormat<Note> format =
        ending.startsWith("csv")
            ? Csv.of(Note.class)
            : ending.equals("xml") ? Xml.of(Note.class) : JsonLines.of(Note.class);
    format
        .write(Flux.range(1, rows).map(i -> new Note(i, body, BigDecimal.valueOf(i, 2))), file)
        .block();
    String url = LocalPostgres.freshDatabase();
    try (Database db = Database.connect(url)) {
      db.schema().create(Note.class).block();
      long start = System.nanoTime();
      try (ChildJvm loader =
          new ChildJvm(Loader.class, "load", file.toString(), "large_file", "--url=" + url)) {
        assertThat(loader.awaitLine("Rows stored: ")).startsWith(rows + ".");
        System.out.printf(
            "%s: %d bytes in %d ms%n",
            ending, Files.size(file), (System.nanoTime() - start) / 1_000_000);
        assertThat(
                db.sql("select sum(number) from large_file where body = :body")
                    .bind("body", body)
                    .as(Long.class)
                    .one()
                    .block())
            .isEqualTo(rows * (rows + 1L) / 2);
      } finally {
        db.schema().drop(Note.class).block();
      }
    }
  }
}
