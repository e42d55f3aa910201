package dev.sluice.generator.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.Database;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.time.Duration;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MainTest {
  private final StringWriter said = new StringWriter();

  @TempDir Path root;

  @Test
  void generatesAndChecksWithoutShowingThePassword() {
    String url = "r2dbc:h2:mem://ann:hunter2@/commandline";
    try (Database db = Database.connect(url)) {
      db.sql("create table items (id int primary key)").execute().block(Duration.ofSeconds(60));
      assertThat(run("--url", url, "--singular", "--check")).isEqualTo(1);
      assertThat(run("--url", url, "--singular")).isZero();
      assertThat(run("--url", url, "--singular", "--check")).isZero();
      assertThat(run("--url", url.replace("hunter2", "hunter22"))).isEqualTo(1);
      assertThat(run("--ulr", url)).isEqualTo(2);
      assertThat(run("--ulr=" + url)).isEqualTo(2);
    }
    assertThat(root.resolve("shop/Item.java")).content().doesNotContain("hunter2");
    assertThat(said.toString())
        .contains("Item.java is missing", "Wrote 2 files", "Unknown option: '--ulr'")
        .doesNotContain("hunter2");
  }

  @Test
  void anH2FileThatIsNotThereIsNotMade() {
    assertThat(run("--url", "r2dbc:h2:file:///" + root.resolve("absent").toUri().getRawPath()))
        .isEqualTo(1);
    assertThat(root).isEmptyDirectory();
  }

  private int run(String... arguments) {
    PrintWriter out = new PrintWriter(said, true);
    return Main.run(
        out,
        out,
        Stream.concat(
                Stream.of("--package", "shop", "--output", root.toString()), Stream.of(arguments))
            .toArray(String[]::new));
  }
}
