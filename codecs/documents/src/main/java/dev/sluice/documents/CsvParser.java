package dev.sluice.documents;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads one CSV document: first its header, then its rows. */
final class CsvParser implements Parser {
  private static final int MAX_KEPT = 1 << 20;

  private final Fields<?> fields;
  private final Settings settings;
  private Tokenizer tokenizer;
  private HeaderSearch search;
  private @Nullable CsvRows rows;

  /**
   * The bytes so far, while one name would do for a header but a row with two may yet follow, as a
   * title can happen to spell one.
   */
  private @Nullable ByteArrayOutputStream kept;

  CsvParser(Fields<?> fields, Settings settings) {
    this.fields = fields;
    this.settings = settings;
    int two = Math.min(2, fields.all().size());
    long wanted = fields.all().stream().filter(property -> !fields.isOptional(property)).count();
    this.kept =
        two == 2 && (settings.missingColumns || wanted < 2) ? new ByteArrayOutputStream() : null;
    this.tokenizer = new Tokenizer(settings, true);
    this.search = new HeaderSearch(tokenizer, fields, settings, two);
  }

  /** The delimiters that the document may have. */
  List<Integer> delimiters() {
    return search.delimiters();
  }

  @Override
  public void feed(ByteBuffer piece, boolean last, List<Object> out) {
    if (rows == null) {
      Header header = header(piece, last);
      if (header == null) {
        return;
      }
      header.check(fields, settings.missingColumns);
      rows = new CsvRows(tokenizer, header, fields, settings);
      kept = null;
    } else {
      tokenizer.feed(piece, last);
    }
    rows.read(last, out);
  }

  /** Takes a piece, and gives the header once it has arrived. */
  @Nullable Header header(ByteBuffer piece, boolean last) {
    ByteArrayOutputStream before = kept;
    if (before == null) {
      tokenizer.feed(piece, last);
      return search.find(last);
    }
    byte[] bytes = new byte[piece.remaining()];
    piece.get(bytes);
    int room = Math.min(bytes.length, MAX_KEPT - before.size());
    before.writeBytes(bytes);
    boolean exhausted = room < bytes.length;
    try {
      // The search sees the same bytes however they were cut; a header that it finds needs the
      // rest.
      tokenizer.feed(ByteBuffer.wrap(bytes, 0, room), last && !exhausted);
      Header header = search.find(last && !exhausted);
      if (!exhausted) {
        return header;
      }
      return searchAgain(before, header == null ? 1 : 2, last);
    } catch (DocumentException noRowWithTwo) {
      return searchAgain(before, 1, last);
    }
  }

  private @Nullable Header searchAgain(ByteArrayOutputStream bytes, int enough, boolean last) {
    kept = null;
    tokenizer = new Tokenizer(settings, true);
    search = new HeaderSearch(tokenizer, fields, settings, enough);
    return header(ByteBuffer.wrap(bytes.toByteArray()), last);
  }
}
