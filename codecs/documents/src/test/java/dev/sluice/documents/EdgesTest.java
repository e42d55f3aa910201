package dev.sluice.documents;

import static dev.sluice.documents.Texts.assertRefused;
import static dev.sluice.documents.Texts.read;
import static dev.sluice.documents.Texts.write;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sluice.documents.xml.Xml;
import dev.sluice.mapping.Binary;
import dev.sluice.mapping.Column;
import dev.sluice.mapping.Created;
import dev.sluice.mapping.HasMany;
import dev.sluice.mapping.Version;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import org.jspecify.annotations.NullUnmarked;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import reactor.core.Disposable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** The limits and rare rules that the manual states. */
@NullUnmarked
class EdgesTest {
  record Note(Long id, String text) {}

  record Owner(Long id, BigDecimal amount, OffsetDateTime at, @HasMany List<Part> parts) {}

  record Part(Long id, Long ownerId) {}

  record Scan(Long id, Binary content) {}

  record Stock(Long id, String name, @Column(defaultValue = "1") Integer quantity) {}

  private static final Csv<Note> CSV = Csv.of(Note.class);

  private static <T> List<RecordFormat<T>> formats(Class<T> type) {
    return List.of(Csv.of(type), JsonLines.of(type), JsonLines.of(type).asArray(), Xml.of(type));
  }

  @Test
  void valuesComeBackAsATableWouldGiveThem() {
    Owner written =
        new Owner(
            1L,
            new BigDecimal("1E+3"),
            OffsetDateTime.parse("2024-01-01T12:00:00.123456789+02:00"),
            List.of());
    for (RecordFormat<Owner> format : formats(Owner.class)) {
      assertThat(read(format, write(format, List.of(written))))
          .containsExactly(
              new Owner(
                  1L,
                  new BigDecimal("1000"),
                  OffsetDateTime.parse("2024-01-01T10:00:00.123456Z"),
                  format instanceof Xml ? List.of() : null));
    }
  }

  @Test
  void aBinaryIsReadOnlyWithinTheRecordLimit() {
    for (RecordFormat<Scan> format : formats(Scan.class)) {
      byte[] text = write(format, List.of(new Scan(1L, Binary.of(new byte[300]))));
      assertThatThrownBy(() -> read(format.maxRecordSize(400).onBadRecord(bad -> {}), text))
          .hasMessageContaining("maxRecordSize");
    }
  }

  @Test
  void aCancelledExportLeavesTheEarlierFile(@TempDir Path folder) throws Exception {
    for (String name : List.of("notes", "notes.gz")) {
      for (RecordFormat<Note> format : formats(Note.class)) {
        Path file = Files.writeString(folder.resolve(name), "earlier");
        CountDownLatch begun = new CountDownLatch(1);
        Flux<Note> stalled =
            Flux.just(new Note(1L, "a"))
                .concatWith(Mono.<Note>never().doOnSubscribe(it -> begun.countDown()));
        Disposable export = format.write(stalled, file).subscribe();
        begun.await();
        export.dispose();
        while (folder.toFile().list((in, entry) -> entry.endsWith(".part")).length > 0) {
          Thread.sleep(5);
        }
        assertThat(file).hasContent("earlier");
      }
    }
  }

  @Test
  void anAbsentFieldHasItsDefaultAndAnEmptyCellIsNull() {
    assertThat(read(JsonLines.of(Stock.class), "{\"id\":1}\n{\"quantity\":null}"))
        .map(Stock::quantity)
        .containsExactly(1, null);
    assertThat(read(Csv.of(Stock.class), "name,quantity\na,\n"))
        .map(Stock::quantity)
        .containsOnlyNulls();
    assertThat(read(CSV, "text,other\na,b")).containsExactly(new Note(null, "a"));
  }

  @Test
  void whatSluiceSuppliesMayBeAbsentBesideAnUnknownColumn() {
    record Page(Long id, String text, @Version Long version, @Created Instant made) {}
    assertThat(read(Csv.of(Page.class), "text,other\na,b"))
        .containsExactly(new Page(null, "a", null, null));
  }

  @Test
  void aByteOrderMarkIsWrittenOnlyBeforeALeadingNul() {
    Csv<Note> texts = CSV.withoutHeader("text");
    assertThat(write(texts, List.of(new Note(1L, "\0")))).asString(UTF_8).startsWith("\uFEFF");
    assertThat(write(texts, List.of(new Note(1L, "é\0")))).asString(UTF_8).startsWith("\"é");
  }

  @Test
  void aNameWithMarksCountsOnlyInCsv() {
    assertThat(read(CSV, "_id,text %\n1,a")).containsExactly(new Note(1L, "a"));
    assertRefused(JsonLines.of(Note.class), "{\"_id\":1,\"text %\":\"a\"}", "some of the names");
  }

  @Test
  void textIsTrimmedOnlyBelowAPaddedHeader() {
    assertThat(read(CSV, "id,text\n 1 , a \n2,NULL"))
        .map(Note::text)
        .containsExactly(" a ", "NULL");
    assertThat(read(CSV, "id, text\n1, a \n2,\" b \"")).map(Note::text).containsExactly("a", " b ");
    assertThat(read(CSV.verbatim(), "id, text\n1, a ")).map(Note::text).containsExactly(" a ");
  }

  @Test
  void aFaultInTheHeaderEndsTheReadEvenWithAHandler() {
    Csv<Stock> tolerant = Csv.of(Stock.class).onBadRecord(bad -> {});
    assertRefused(tolerant, "id,name,name\n1,a,b", "one column");
    assertThat(read(tolerant, "title\n".repeat(99) + "name,quantity\na,1")).hasSize(1);
    assertRefused(tolerant, "title\n".repeat(100) + "name,quantity\na,1", "a header");
  }

  @Test
  void aRecordHasAtMostSoManyCellsAndADocumentSoManyNames() {
    String row = "id,text\n1,a" + ",".repeat(65_534);
    assertThat(CSV.read(Mono.just(UTF_8.encode(row))).count().block()).isEqualTo(1);
    assertRefused(CSV, row + ",", "65536 cells");
    Flux<ByteBuffer> names =
        Flux.range(0, 65_537).map(i -> UTF_8.encode("{\"id\":1,\"" + i + "\":1}\n"));
    JsonLines<Note> json = JsonLines.of(Note.class);
    assertThatThrownBy(() -> json.fieldsIn(names).block()).hasMessageContaining("too many");
    assertThat(json.propertiesIn(names).block()).containsExactly("id");
  }

  @Test
  void someCodePagesPassForWindows1252() {
    Charset polish = Charset.forName("ISO-8859-2");
    byte[] bytes = "id,text\n1,Łódź".getBytes(polish);
    assertThat(read(CSV, bytes)).map(Note::text).containsExactly("£ód¼");
    assertThat(read(CSV.charset(polish), bytes)).map(Note::text).containsExactly("Łódź");
    assertThat(read(CSV, "id,text\n1,É®".getBytes(ISO_8859_1)))
        .map(Note::text)
        .containsExactly("ɮ");
    assertThat(read(CSV.charset(polish), "\uFEFFid,text\n1,é"))
        .map(Note::text)
        .containsExactly("é");
  }

  @Test
  void writingKeepsNullRowsAndThousandsUnambiguous() {
    Owner owner = new Owner(null, new BigDecimal("1.234"), null, null);
    List<Owner> owners = List.of(owner, new Owner(null, null, null, null));
    Csv<Owner> csv = Csv.of(Owner.class).delimiter(';');
    assertThat(write(csv, owners)).asString(UTF_8).endsWith("\r\n;1.234E0;\r\n\\N;;\r\n");
    assertThat(write(csv.verbatim(), owners)).asString(UTF_8).endsWith("\r\n;1.234;\r\n;;\r\n");
  }

  @Test
  void fieldsAreListedBeforeAFileIsLoaded() {
    Flux<ByteBuffer> bytes = Flux.just(UTF_8.encode("ID;Text;Author\n1;Hello;Ann"));
    // snippet: documents-fields
    Mono<List<String>> ignored = Csv.of(Note.class).unknownFieldsIn(bytes);
    // end snippet
    assertThat(ignored.block()).containsExactly("Author");
  }
}
