package dev.sluice.documents;

import java.nio.ByteBuffer;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads one CSV document: first its header, then its rows. */
final class CsvParser implements Parser {
  private final Fields<?> fields;
  private final Settings settings;
  private final Tokenizer tokenizer;
  private final HeaderSearch search;
  private @Nullable CsvRows rows;

  CsvParser(Fields<?> fields, Settings settings) {
    this.fields = fields;
    this.settings = settings;
    this.tokenizer = new Tokenizer(settings, true);
    this.search = new HeaderSearch(tokenizer, fields, settings);
  }

  /** A parser that gives only the {@link Header}. */
  static Parser ofHeader(Fields<?> fields, Settings settings) {
    CsvParser parser = new CsvParser(fields, settings);
    return new Parser() {
      private boolean found;

      @Override
      public void feed(ByteBuffer piece, boolean last, List<Object> out) {
        if (!found) {
          parser.tokenizer.feed(piece, last);
          Header header = parser.search.find(last);
          found = header != null && out.add(header);
        }
      }
    };
  }

  @Override
  public void feed(ByteBuffer piece, boolean last, List<Object> out) {
    tokenizer.feed(piece, last);
    if (rows == null) {
      Header header = search.find(last);
      if (header == null) {
        return;
      }
      header.check(fields, settings.missingColumns);
      rows = new CsvRows(tokenizer, header, fields, settings);
    }
    rows.read(last, out);
  }
}
