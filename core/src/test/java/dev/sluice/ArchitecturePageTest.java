package dev.sluice;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ArchitecturePageTest {
  private static final Pattern TYPE = Pattern.compile("`([A-Z]\\w*)(\\.\\w+)?`");

  @Test
  void everyClassThatThePageNamesExists() throws IOException {
    List<String> named =
        TYPE.matcher(Files.readString(Path.of("../docs/architecture.md")))
            .results()
            .map(type -> type.group(1) + ".java")
            .toList();
    try (Stream<Path> core = Files.walk(Path.of("src"));
        Stream<Path> dialects = Files.walk(Path.of("../dialects"))) {
      Stream<Path> files = Stream.concat(core, dialects);
      assertThat(named)
          .isNotEmpty()
          .isSubsetOf(files.map(file -> file.getFileName().toString()).toList());
    }
  }
}
