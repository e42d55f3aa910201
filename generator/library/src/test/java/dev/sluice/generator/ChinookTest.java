package dev.sluice.generator;

import static dev.sluice.generator.Generated.await;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.Database;
import dev.sluice.conformance.TestData;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ChinookTest {
  @Test
  @Tag("long")
  void itsClassesMatchItCopyItsRowsAndLoadItsTrees(@TempDir Path root) throws Exception {
    String script = Files.readString(TestData.file("chinook/Chinook_PostgreSql.sql"));
    String url = Generated.freshDatabase("postgresql");
    try (Database db = Database.connect(url)) {
      await(db.sql(script.substring(script.indexOf('\n', script.indexOf("\\c ")))).execute());
      Generated generated = Generated.compile(Generator.fromDatabase(url), root, "chinook");
      generated.assertMatches(db);
      generated.call("Scenario", "copyAndLoad", db, Generated.freshDatabase("h2"));
      assertThat(generated.source("Album"))
          .contains(
              "@Id int albumId,",
              "@Column(length = 160, required = true) String title,",
              "@BelongsTo @Nullable Artist artist,",
              "@HasMany(owned = false) @Nullable List<Track> tracks)")
          .doesNotContain("@Table");
    }
  }
}
