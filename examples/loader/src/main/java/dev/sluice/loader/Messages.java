package dev.sluice.loader;

import dev.sluice.catalog.ColumnInfo;
import dev.sluice.documents.tables.ImportPlan;
import dev.sluice.error.LoadFailedException;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Puts the library's errors into the loader's words, since its options have other spellings. */
final class Messages {
  private static final Pattern OPTION =
      Pattern.compile(
          "(?<=[Ss]et |[Rr]aise |, as )(charset|zone|delimiter)\\b"
              + "|\\b(decimalMark|dateOrder|twoDigitYearsFrom|maxRecordSize|maxDepth|asText|currencySigns|allowShortRows)\\b");

  /** Applied in order: a pattern, and what takes its place. */
  private static final List<List<String>> REWORDINGS =
      List.of(
          List.of(
              "Set column, delimiter or allowMissingColumns to read another",
              "Correct its names, or set --delimiter to read another"),
          List.of("\\. Set column if it has another name(, or allowMissingColumns[^.]*)?", ""),
          List.of(
              "\\. (Bind text with @XmlText|For items with no wrapper, use @XmlElement\\(.*?\\))",
              ""),
          List.of("\\bat\\((\\.\\.\\.|\"([^\"]*)\")\\)", "--at $2"),
          List.of("--at (?=\\W|$)(?!/)", "--at"),
          List.of("\\bwithoutHeader\\b", "--no-header"),
          List.of("^(.+?)\\.(insertAll|upsertAll|load)\\b(?=,| failed)", "Loading $1"),
          List.of(" schema\\(\\)\\.plan [^.]*\\.", ""),
          List.of(
              "(?:Column|Table) \".*\" not found.*",
              "$0 If it was quoted in lower case, end the URL with ;CASE_INSENSITIVE_IDENTIFIERS=TRUE."),
          List.of("^An upsert needs", "--upsert needs"),
          List.of(", field Object\\[](?=:)", ""),
          List.of("Object\\[]\\.", ""),
          List.of(" with @Table or @Column", ""),
          List.of("its properties rather", "an element for each column rather"));

  /** What a wrong encoding leaves: a lost byte, a control, or UTF-8 taken a byte at a time. */
  private static final Pattern GARBLED =
      Pattern.compile("[\\uFFFD\\x00\\x80-\\x9F]|[\\xC2\\xC3][\\xA0-\\xBF]");

  private static final Pattern BEYOND_ASCII = Pattern.compile("[^\\x20-\\x7E]+");

  private Messages() {}

  static String explain(Throwable failure) {
    if (failure instanceof LoadFailedException load && load.getCause() != null) {
      return explain(load.getCause()) + " Records done before that: " + load.done() + ".";
    }
    String message =
        failure instanceof IOException || failure.getMessage() == null
            ? failure.toString()
            : failure.getMessage();
    for (List<String> rewording : REWORDINGS) {
      message = message.replaceAll(rewording.get(0), rewording.get(1));
    }
    return OPTION
        .matcher(message)
        .replaceAll(
            name -> "--" + name.group().replaceAll("(?=[A-Z])", "-").toLowerCase(Locale.ROOT));
  }

  /** A hint if a name looks garbled, or differs from a column's only in letters beyond ASCII. */
  static Optional<String> aboutNames(ImportPlan plan) {
    List<String> absent = plan.absentColumns().stream().map(Messages::skeleton).toList();
    Stream<String> made =
        plan.createsTable() ? plan.columns().stream().map(ColumnInfo::name) : Stream.empty();
    return Stream.concat(plan.unknownFields().stream(), made)
        .filter(name -> BEYOND_ASCII.matcher(name).find())
        .filter(name -> GARBLED.matcher(name).find() || absent.contains(skeleton(name)))
        .findFirst()
        .map(name -> "The name " + name + " looks garbled. Set --charset to the file's encoding.");
  }

  private static String skeleton(String name) {
    return name.replaceAll("[^A-Za-z0-9]", "").toLowerCase(Locale.ROOT);
  }
}
