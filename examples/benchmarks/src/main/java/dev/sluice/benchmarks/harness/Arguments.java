package dev.sluice.benchmarks.harness;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** Program arguments of the form {@code --name=value}, each with a default. */
public final class Arguments {
  private final Map<String, String> values;

  /** Refuses a name that has no default. */
  public Arguments(Map<String, String> defaults, String... arguments) {
    values = new HashMap<>(defaults);
    for (String argument : arguments) {
      String[] parts = argument.replaceFirst("^--", "").split("=", 2);
      if (parts.length != 2 || !defaults.containsKey(parts[0])) {
        throw new IllegalArgumentException(
            "Cannot use "
                + parts[0]
                + ". The arguments, with their defaults, are: "
                + defaults.entrySet().stream()
                    .map(entry -> "--" + entry)
                    .sorted()
                    .collect(joining(" ")));
      }
      values.put(parts[0], parts[1]);
    }
  }

  public String text(String name) {
    return requireNonNull(values.get(name), name);
  }

  public int number(String name, int least) {
    int number = Integer.parseInt(text(name));
    if (number < least) {
      throw new IllegalArgumentException("--" + name + " must be at least " + least + ".");
    }
    return number;
  }

  /** The choices that a comma-separated value names, in their own order; all if it is empty. */
  public <T> List<T> pick(String name, List<T> choices, Function<T, String> label) {
    if (text(name).isEmpty()) {
      return choices;
    }
    List<String> wanted = List.of(text(name).split(",", -1));
    List<String> known = choices.stream().map(label).toList();
    if (!known.containsAll(wanted)) {
      throw new IllegalArgumentException("--" + name + " takes any of " + String.join(",", known));
    }
    return choices.stream().filter(choice -> wanted.contains(label.apply(choice))).toList();
  }

  /** Writes a file into the folder that {@code --out} names. */
  public void save(String file, String content) throws IOException {
    Path path = Files.createDirectories(Path.of(text("out"))).resolve(file);
    Files.writeString(path, content);
    System.err.println("Wrote " + path.toAbsolutePath());
  }
}
