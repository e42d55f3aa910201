package dev.sluice.manual;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/**
 * Every Java block in the manual is cut from a test or an example, between the comments "snippet:
 * NAME" and "end snippet". With -Dsluice.snippets=update, this test pastes them in again. The
 * tutorial's blocks are instead whole files, which .ci/tutorial builds and tests.
 */
class SnippetsTest {
  private static final Path ROOT = Path.of("../..").toAbsolutePath().normalize();
  private static final Pattern IN_CODE =
      Pattern.compile("(?s)// snippet: (\\S+)\n(.*?)\n *// end snippet");
  private static final Pattern IN_PAGE =
      Pattern.compile("(?s)(?:<!-- snippet: (\\S+) -->\n)?```java\n.*?```");
  private static final Path TUTORIAL = ROOT.resolve("docs/tutorial.md");
  private static final Pattern IN_TUTORIAL =
      Pattern.compile("(?m)(?:^File `(\\S+)`:\n\n)?^```(java|xml|properties)$");
  private static final Pattern LINK = Pattern.compile("]\\(([^)#:]+)(#[^)]*)?\\)");

  @Test
  void everyJavaBlockIsItsSnippet() throws IOException {
    Map<String, String> snippets = new HashMap<>();
    for (Path source : files(".java")) {
      IN_CODE
          .matcher(read(source))
          .results()
          .forEach(
              found ->
                  snippets.merge(
                      found.group(1),
                      found.group(2).stripTrailing().stripIndent(),
                      (first, more) -> first + "\n\n" + more));
    }
    assertThat(files(".md")).hasSizeGreaterThan(1);
    for (Path page : files(".md")) {
      if (page.equals(TUTORIAL)) {
        continue;
      }
      String current =
          IN_PAGE
              .matcher(read(page))
              .replaceAll(
                  block -> {
                    assertThat(snippets)
                        .as("the snippet of a Java block in %s", page)
                        .containsKey(block.group(1));
                    return Matcher.quoteReplacement(
                        "<!-- snippet: %s -->\n```java\n%s\n```"
                            .formatted(block.group(1), snippets.get(block.group(1))));
                  });
      if ("update".equals(System.getProperty("sluice.snippets"))) {
        Files.writeString(page, current);
      }
      assertThat(read(page)).as("%s; run with -Dsluice.snippets=update", page).isEqualTo(current);
    }
  }

  @Test
  void everyBlockOfTheTutorialIsAFileOfItsOwn() throws IOException {
    List<MatchResult> blocks = IN_TUTORIAL.matcher(read(TUTORIAL)).results().toList();

    assertThat(blocks)
        .isNotEmpty()
        .allSatisfy(
            block ->
                assertThat(block.group(1))
                    .as("the line \"File `PATH`:\" before a block of the tutorial")
                    .endsWith("." + block.group(2)))
        .extracting(block -> block.group(1))
        .doesNotHaveDuplicates();
  }

  @Test
  void everyLinkLeadsToAFile() throws IOException {
    for (Path page : files(".md")) {
      LINK.matcher(read(page))
          .results()
          .forEach(
              link ->
                  assertThat(page.resolveSibling(link.group(1))).as("a link in %s", page).exists());
    }
  }

  private static String read(Path file) throws IOException {
    return Files.readString(file).replace("\r\n", "\n");
  }

  private static List<Path> files(String ending) throws IOException {
    try (Stream<Path> all = Files.walk(ROOT)) {
      return all.filter(
              file ->
                  file.toString().endsWith(ending)
                      && !ROOT.relativize(file).toString().contains("target" + File.separator))
          .toList();
    }
  }
}
