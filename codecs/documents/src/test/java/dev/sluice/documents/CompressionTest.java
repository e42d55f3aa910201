package dev.sluice.documents;

import static dev.sluice.documents.Texts.read;
import static dev.sluice.documents.Texts.write;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sluice.documents.xml.Xml;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.jspecify.annotations.NullUnmarked;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import reactor.core.publisher.Flux;

@NullUnmarked
class CompressionTest {
  record Note(long id, String text) {}

  private static final List<Note> NOTES =
      IntStream.range(0, 300).mapToObj(i -> new Note(i, "é".repeat(i % 7) + i * 7919)).toList();

  private static List<RecordFormat<Note>> formats() {
    JsonLines<Note> json = JsonLines.of(Note.class);
    return List.of(Csv.of(Note.class), json, json.asArray(), Xml.of(Note.class));
  }

  private static byte[] gzip(byte[] bytes, int from, int to) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    try (GZIPOutputStream member = new GZIPOutputStream(out)) {
      member.write(bytes, from, to - from);
    }
    return out.toByteArray();
  }

  private static byte[] gzip(byte[] bytes) throws IOException {
    return gzip(bytes, 0, bytes.length);
  }

  @Test
  void membersMayBeCutAnywhereAndHaveEveryOptionalField() throws IOException {
    Random random = new Random(1);
    for (RecordFormat<Note> format : formats()) {
      byte[] text = write(format, NOTES);
      ByteArrayOutputStream all = new ByteArrayOutputStream();
      for (int flags = 0, from = 0; flags < 32; flags++) {
        int to = flags == 31 ? text.length : from + random.nextInt(100);
        byte[] member = gzip(text, from, to);
        member[3] = (byte) flags;
        all.write(member, 0, 10);
        all.writeBytes((flags & 4) == 0 ? new byte[0] : new byte[] {(byte) (flags % 3), 0});
        all.writeBytes(new byte[(flags & 4) == 0 ? 0 : flags % 3]);
        all.writeBytes(((flags & 8) == 0 ? "" : "a.csv\0").getBytes(UTF_8));
        all.writeBytes(((flags & 16) == 0 ? "" : "comment\0").getBytes(UTF_8));
        all.writeBytes(new byte[flags & 2]);
        all.write(member, 10, member.length - 10);
        from = to;
      }
      all.writeBytes(new byte[20]);
      assertThat(read(format, all.toByteArray())).isEqualTo(NOTES);
      assertThat(format.fieldsIn(Texts.cut(all.toByteArray(), 7)).block())
          .containsExactly("id", "text");
    }
  }

  @Test
  void everyCutAndEveryDamagedByteIsAnError() throws IOException {
    List<Note> notes = NOTES.subList(0, 8);
    for (RecordFormat<Note> format : formats()) {
      byte[] whole = gzip(write(format, notes));
      for (int i = 2; i < whole.length; i++) {
        List<Note> seen = new ArrayList<>();
        Flux<Note> cut = format.onBadRecord(bad -> {}).read(Texts.cut(Arrays.copyOf(whole, i), 9));
        assertThatThrownBy(() -> cut.doOnNext(seen::add).blockLast())
            .hasMessage("Expected more gzip data, but the file is cut short.");
        assertThat(seen).isEqualTo(notes.subList(0, seen.size()));
        byte[] damaged = whole.clone();
        damaged[Math.max(i, 10)] ^= 1;
        assertThatThrownBy(() -> read(format, damaged)).isInstanceOf(DocumentException.class);
      }
      byte[] longer = Arrays.copyOf(whole, whole.length + 1);
      longer[whole.length] = 'x';
      assertThatThrownBy(() -> read(format, longer)).hasMessageContaining("other bytes");
    }
  }

  @Test
  void whatIsInflatedKeepsToTheRecordLimit() throws IOException {
    byte[] member = gzip("x".repeat(1 << 20).getBytes(UTF_8));
    byte[] start = gzip("<Note><text>".getBytes(UTF_8));
    Flux<ByteBuffer> endless = Flux.just(member).repeat().startWith(start).map(ByteBuffer::wrap);
    for (RecordFormat<Note> format : formats()) {
      assertThatThrownBy(() -> format.maxRecordSize(100_000).read(endless).blockLast())
          .hasMessageContaining("maxRecordSize");
    }
  }

  @Test
  void theNameOfAFileChoosesGzipAndTabs(@TempDir Path folder) throws IOException {
    Path file = folder.resolve("notes.gz");
    for (RecordFormat<Note> format : formats()) {
      format.write(Flux.fromIterable(NOTES), file).block();
      assertThat(inflated(file)).isEqualTo(write(format, NOTES));
      assertThat(format.read(file).collectList().block()).isEqualTo(NOTES);
    }
    Csv<Note> csv = Csv.of(Note.class);
    csv.write(Flux.empty(), folder.resolve("a.TSV")).block();
    csv.write(Flux.empty(), folder.resolve("a.tsv.gz")).block();
    csv.delimiter(';').write(Flux.empty(), folder.resolve("b.tsv")).block();
    assertThat(folder.resolve("a.TSV")).hasContent("id\ttext");
    assertThat(inflated(folder.resolve("a.tsv.gz"))).asString(UTF_8).isEqualTo("id\ttext\r\n");
    assertThat(folder.resolve("b.tsv")).hasContent("id;text");
  }

  private static byte[] inflated(Path file) throws IOException {
    try (GZIPInputStream in = new GZIPInputStream(Files.newInputStream(file))) {
      return in.readAllBytes();
    }
  }

  @ParameterizedTest
  @CsvSource({"[Content_Types].xml, workbook", "mimetype, workbook", "notes.csv, zip file"})
  void anArchiveIsNamedInItsRefusal(String entry, String name) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    try (ZipOutputStream zip = new ZipOutputStream(out)) {
      zip.putNextEntry(new ZipEntry(entry));
    }
    byte[] xls = {(byte) 0xD0, (byte) 0xCF, 0x11, (byte) 0xE0, 1};
    for (RecordFormat<Note> format : formats()) {
      for (int size : List.of(1, 1000)) {
        assertThatThrownBy(() -> format.fieldsIn(Texts.cut(out.toByteArray(), size)).block())
            .hasMessageContaining(name);
      }
      assertThatThrownBy(() -> read(format, out.toByteArray())).hasMessageContaining(name);
      assertThatThrownBy(() -> read(format, xls)).hasMessageContaining("workbook");
    }
    assertThat(read(Csv.of(Note.class), "PK,id,text\n0,1,a")).containsExactly(new Note(1, "a"));
  }
}
