package dev.sluice.codecs;

import java.util.regex.Pattern;

/** Reads one uuencoded file in any form, after whatever text comes before its first line. */
final class UuDecoder extends LineDecoder {
  private static final Pattern BEGIN = Pattern.compile("begin [0-7]+ ");

  private enum Expecting {
    BEGIN("a \"begin\" line"),
    DATA("data or an \"end\" line"),
    END("an \"end\" line"),
    NOTHING("nothing after the \"end\" line");

    private final String description;

    Expecting(String description) {
      this.description = description;
    }
  }

  private Expecting expecting = Expecting.BEGIN;
  private boolean usesBackticks;

  UuDecoder() {
    super(false);
  }

  @Override
  void acceptLine(String rawLine, long offset, Output out) {
    String line = trimEnd(rawLine);
    if (line.isEmpty()) {
      return;
    }
    if (expecting == Expecting.BEGIN) {
      if (BEGIN.matcher(line).lookingAt()) {
        expecting = Expecting.DATA;
      }
    } else if (expecting != Expecting.NOTHING && line.equals("end")) {
      expecting = Expecting.NOTHING;
    } else if (expecting != Expecting.DATA) {
      throw unexpected(offset, expecting.description, line.charAt(0));
    } else if (line.equals("`")) {
      expecting = Expecting.END;
    } else {
      acceptData(line, offset, out);
    }
  }

  @Override
  void endLines(long length) {
    if (expecting != Expecting.NOTHING) {
      throw truncated(length, expecting.description);
    }
  }

  private void acceptData(String line, long offset, Output out) {
    int count = line.charAt(0) - ' ';
    if (count < 1 || count > UuFormat.LINE) {
      throw unexpected(offset, "a line length ('!' to 'M')", line.charAt(0));
    }
    int fullLength = 1 + (count + 2) / 3 * 4;
    for (int i = 1; i < line.length(); i++) {
      char character = line.charAt(i);
      if (i == fullLength) {
        throw unexpected(offset + i, "the end of the line", character);
      }
      if (character < ' ' || character > '`') {
        throw unexpected(offset + i, "a uuencode character", character);
      }
      usesBackticks |= character == '`';
    }
    // Mail strips trailing spaces, but text that uses backticks had none to lose.
    if (usesBackticks && line.length() < 1 + (count * 4 + 2) / 3) {
      throw new MalformedEncodingException(
          offset + line.length(), "the line is too short for its " + count + " bytes");
    }
    out.write(UuFormat.data(line), 0, count);
  }
}
