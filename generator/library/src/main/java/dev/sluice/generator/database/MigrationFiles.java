package dev.sluice.generator.database;

import dev.sluice.error.SluiceException;
import dev.sluice.generator.domain.Findings;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The SQL files of a folder, in the order in which Flyway would apply them to an empty database.
 */
final class MigrationFiles {
  private static final Pattern VERSIONED =
      Pattern.compile("([VB])(\\d+(?:[._]\\d+)*)(?:__.*)?\\.sql");
  private static final Pattern REPEATABLE = Pattern.compile("R__.+\\.sql");
  private static final Pattern UNDO = Pattern.compile("U\\d.*");

  private MigrationFiles() {}

  static List<Path> in(Path folder, Findings findings) throws IOException {
    if (!Files.isDirectory(folder)) {
      throw new SluiceException(
          folder + " is not a folder. Name the one that holds the migrations.");
    }
    TreeMap<BigInteger[], Path> versioned = new TreeMap<>(Arrays::compare);
    TreeMap<BigInteger[], Path> baselines = new TreeMap<>(Arrays::compare);
    List<Path> repeatable = new ArrayList<>();
    try (Stream<Path> all = Files.walk(folder)) {
      for (Path file : all.filter(Files::isRegularFile).sorted().toList()) {
        String name = name(file);
        Matcher version = VERSIONED.matcher(name);
        if (version.matches()) {
          Path other =
              (version.group(1).equals("B") ? baselines : versioned)
                  .put(numbers(version.group(2)), file);
          if (other != null) {
            findings.fault(other + " and " + file + " have the same version. Renumber one.");
          }
        } else if (REPEATABLE.matcher(name).matches()) {
          repeatable.add(file);
        } else if (name.toLowerCase(Locale.ROOT).endsWith(".sql")
            && !UNDO.matcher(name).matches()) {
          findings.note(
              file
                  + " is not applied, as it is named neither like V1__start.sql nor like R__views.sql.");
        }
      }
    }
    repeatable.sort(
        Comparator.comparing(file -> name(file).replaceFirst("\\.sql$", "").replace('_', ' ')));
    List<Path> files = new ArrayList<>();
    if (baselines.isEmpty()) {
      files.addAll(versioned.values());
    } else {
      files.add(baselines.lastEntry().getValue());
      files.addAll(versioned.tailMap(baselines.lastKey(), false).values());
    }
    files.addAll(repeatable);
    if (files.isEmpty()) {
      findings.fault(folder + " holds no migration. Name the files like V1__start.sql.");
    }
    return files;
  }

  private static String name(Path file) {
    return String.valueOf(file.getFileName());
  }

  /** Zeros at the end do not count, so 1.0 is 1. */
  private static BigInteger[] numbers(String version) {
    return Stream.of(version.replaceFirst("([._]0+)+$", "").split("[._]", -1))
        .map(BigInteger::new)
        .toArray(BigInteger[]::new);
  }
}
