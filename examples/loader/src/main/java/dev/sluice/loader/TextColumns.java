package dev.sluice.loader;

import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Option;

/** The option that lets columns travel as the database's own text. */
final class TextColumns {
  @Option(
      names = "--as-text",
      split = ",",
      paramLabel = "<column>",
      description = "Columns to move as text, such as a numeric with NaN or an array of arrays.")
  List<String> names = new ArrayList<>();
}
