package dev.sluice.generator;

import dev.sluice.Database;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ImportTest {
  private static Generated generated;

  @BeforeAll
  static void generate(@TempDir Path root) throws IOException {
    generated =
        Generated.compile(
            Generator.fromModel(Generated.RESOURCES.resolve("imports/imports.xml")),
            root,
            "imports");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "childrenKeepWhatTheRouteLacks",
        "aSharedRowKeepsWhatTheRouteLacks",
        "aListWithNoKeyReplacesNoRowThatHoldsMore",
        "noValueIsMadeUpForANewRow",
        "noValueIsMadeUpForAStoredRow",
        "aChildIsNotTakenFromAnotherOwner",
        "aTreeWriteGivesTheOwnersNaturalKey",
        "anErrorAdvisesNothingThatARouteLacks"
      })
  void onBothDatabases(String scenario) throws Exception {
    for (String kind : List.of("h2", "postgresql")) {
      try (Database db = Database.connect(Generated.freshDatabase(kind))) {
        generated.call("Scenario", "fill", db);
        generated.call("Scenario", scenario, db);
      }
    }
  }
}
