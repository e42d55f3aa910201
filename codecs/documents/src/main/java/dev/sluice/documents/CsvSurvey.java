package dev.sluice.documents;

import dev.sluice.documents.internal.FieldSurvey;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Gives the {@link FieldSurvey} of a CSV document, as soon as its header is found. */
final class CsvSurvey implements Parser {
  private static final int MAX_KEPT = 1 << 20;

  private final Fields<?> fields;
  private final Settings settings;
  private final boolean guessing;
  private final CsvParser parser;
  private final ByteArrayOutputStream start = new ByteArrayOutputStream();
  private boolean done;

  /** With {@code guessing}, it also finds a header that the mapping does not. */
  CsvSurvey(Fields<?> fields, Settings settings, boolean guessing) {
    this.fields = fields;
    this.settings = settings;
    this.guessing = guessing;
    this.parser = new CsvParser(fields, settings);
  }

  @Override
  public void feed(ByteBuffer piece, boolean last, List<Object> out) {
    if (done) {
      return;
    }
    Header header = header(piece, last);
    done = header != null || last;
    if (done) {
      out.add(header == null ? fields.newSurvey() : header.survey(fields));
    }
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
          guessing
              ? HeaderGuess.find(start.toByteArray(), whole, parser.delimiters(), fields, settings)
              : null;
      if (guess == null) {
        throw notByNames;
      }
      return guess;
    }
  }
}
