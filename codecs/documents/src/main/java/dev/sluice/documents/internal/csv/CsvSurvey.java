package dev.sluice.documents.internal.csv;

import dev.sluice.documents.DocumentException;
import dev.sluice.documents.internal.TextOptions;
import dev.sluice.documents.internal.records.FieldSurvey;
import dev.sluice.documents.internal.records.Fields;
import dev.sluice.documents.internal.records.PushParser;
import dev.sluice.documents.internal.text.Decoding;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Gives the {@link FieldSurvey} of a CSV document, as soon as its header is found. */
public final class CsvSurvey implements PushParser {
  private static final int MAX_KEPT = 1 << 20;

  private final Fields<?> fields;
  private final TextOptions options;
  private final boolean guessing;
  private final CsvParser parser;
  private final ByteArrayOutputStream start = new ByteArrayOutputStream();
  private boolean done;

  /** With {@code guessing}, it also finds a header that the mapping does not. */
  public CsvSurvey(Fields<?> fields, TextOptions options, boolean guessing) {
    this.fields = fields;
    this.options = options;
    this.guessing = guessing;
    this.parser = new CsvParser(fields, options);
  }

  @Override
  public void feed(ByteBuffer piece, boolean last, List<Object> out) {
    if (done) {
      return;
    }
    Header header = header(piece, last);
    done = header != null || last;
    if (done) {
      out.add(header == null ? fields.newSurvey() : survey(header));
    }
  }

  private FieldSurvey survey(Header header) {
    if (guessing && header.letters() == Decoding.Letters.UNREADABLE) {
      throw new DocumentException(
          header.line(), 0, null, "names that can be read. " + Header.GARBLED);
    } else if (parser.finder() instanceof FirstRow row && List.of().equals(options.namesForCells)) {
      // Only the first row tells how many columns there are.
      int cells = options.shortRows ? Math.max(row.cells(), header.width()) : row.cells();
      List<String> names =
          IntStream.range(0, cells)
              .mapToObj(cell -> cell < header.width() ? header.names().get(cell) : "")
              .toList();
      return Header.of(header.line(), header.delimiter(), names, fields).survey(fields, true);
    }
    FieldSurvey survey = header.survey(fields, false);
    survey.titleRows(parser.finder() instanceof HeaderSearch search ? search.passed() : 0);
    return survey;
  }

  private @Nullable Header header(ByteBuffer piece, boolean last) {
    byte[] bytes = new byte[Math.min(piece.remaining(), MAX_KEPT - start.size())];
    piece.get(piece.position(), bytes);
    start.writeBytes(bytes);
    try {
      return parser.header(piece, last);
    } catch (DocumentException notByNames) {
      boolean whole = last && start.size() < MAX_KEPT;
      Header guess =
          guessing && parser.finder() instanceof HeaderSearch search
              ? HeaderGuess.find(start.toByteArray(), whole, search.delimiters(), fields, options)
              : null;
      if (guess == null) {
        throw notByNames;
      }
      return guess;
    }
  }
}
