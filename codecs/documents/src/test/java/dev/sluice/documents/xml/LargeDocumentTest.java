package dev.sluice.documents.xml;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.conformance.ChildJvm;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.NullUnmarked;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import reactor.core.publisher.Flux;

@Tag("long")
@NullUnmarked
class LargeDocumentTest {
  record Row(
      @XmlAttribute long id, String name, BigDecimal price, LocalDate day, List<String> tags) {}

  @Test
  void aFileLargerThanTheHeapIsWrittenAndRead(@TempDir Path folder) throws IOException {
    long size = Long.getLong("sluice.test.xml.megabytes", 96) << 20;
    Path file = folder.resolve("rows.xml");
    try (ChildJvm child = new ChildJvm(LargeDocumentTest.class, file.toString(), "" + size)) {
      String written = child.awaitLine("wrote ");
      System.out.println(
          "Milliseconds at each quarter of " + written + " records: " + child.awaitLine("times "));
      assertThat(child.awaitLine("read ")).isEqualTo(written);
      assertThat(Files.size(file)).isGreaterThanOrEqualTo(size);
    }
  }

  public static void main(String[] arguments) throws IOException {
    Path file = Path.of(arguments[0]);
    long size = Long.parseLong(arguments[1]);
    Xml<Row> xml = Xml.of(Row.class);
    AtomicLong bytes = new AtomicLong();
    AtomicLong rows = new AtomicLong();
    Flux<Row> source =
        Flux.generate(
            sink -> {
              if (bytes.get() < size) {
                sink.next(row(rows.getAndIncrement()));
              } else {
                sink.complete();
              }
            });
    try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(file))) {
      for (ByteBuffer buffer : xml.write(source).toIterable()) {
        byte[] piece = new byte[buffer.remaining()];
        buffer.get(piece);
        out.write(piece);
        bytes.addAndGet(piece.length);
      }
    }
    System.out.println("wrote " + rows);
    long start = System.nanoTime();
    List<Long> times = new ArrayList<>();
    Long equal =
        xml.read(file)
            .index(
                (i, row) -> {
                  if ((i + 1) % (rows.get() / 4) == 0) {
                    times.add((System.nanoTime() - start) / 1_000_000);
                  }
                  return row.equals(row(i));
                })
            .filter(same -> same)
            .count()
            .block();
    System.out.println("times " + times);
    System.out.println("read " + equal);
  }

  private static Row row(long id) {
    return new Row(
        id,
        "Für Elise & other pieces, no. " + id,
        BigDecimal.valueOf(id, 2),
        LocalDate.ofEpochDay(id % 20_000),
        List.of("piano", "solo"));
  }
}
