package dev.sluice.documents.internal.csv;

import dev.sluice.documents.DocumentException;
import dev.sluice.documents.internal.TextOptions;
import dev.sluice.documents.internal.records.Fields;
import dev.sluice.documents.internal.records.PushParser;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads one CSV document: first its header, then its rows. */
public final class CsvParser implements PushParser {
  private static final int MAX_KEPT = 1 << 20;

  private final Fields<?> fields;
  private final TextOptions options;
  private CsvCutter cutter;
  private HeaderFinder search;
  private @Nullable CsvRows rows;

  /**
   * The bytes so far, while one name would do for a header but a row with two may yet follow, as a
   * title can happen to spell one.
   */
  private @Nullable ByteArrayOutputStream kept;

  public CsvParser(Fields<?> fields, TextOptions options) {
    this.fields = fields;
    this.options = options;
    int two = Math.min(2, fields.all().size());
    long wanted = fields.all().stream().filter(property -> !fields.isOptional(property)).count();
    boolean headed = options.namesForCells == null;
    this.kept =
        headed && two == 2 && (options.missingColumns || wanted < 2)
            ? new ByteArrayOutputStream()
            : null;
    this.cutter = new CsvCutter(options);
    this.search =
        headed
            ? new HeaderSearch(cutter, fields, options, two)
            : new FirstRow(cutter, fields, options);
  }

  HeaderFinder finder() {
    return search;
  }

  @Override
  public void feed(ByteBuffer piece, boolean last, List<Object> out) {
    if (rows == null) {
      Header header = header(piece, last);
      if (header == null) {
        return;
      }
      header.check(fields, options.missingColumns);
      rows = new CsvRows(cutter, header, fields, options);
      kept = null;
    } else {
      cutter.feed(piece, last);
    }
    rows.read(last, out);
  }

  /** Takes a piece, and gives the header once it has arrived. */
  @Nullable Header header(ByteBuffer piece, boolean last) {
    ByteArrayOutputStream before = kept;
    if (before == null) {
      cutter.feed(piece, last);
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
      cutter.feed(ByteBuffer.wrap(bytes, 0, room), last && !exhausted);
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
    cutter = new CsvCutter(options);
    search = new HeaderSearch(cutter, fields, options, enough);
    return header(ByteBuffer.wrap(bytes.toByteArray()), last);
  }
}
