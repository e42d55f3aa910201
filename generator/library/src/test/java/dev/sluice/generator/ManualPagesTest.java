package dev.sluice.generator;

import static dev.sluice.generator.Generated.await;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.Database;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The examples on the manual's pages about the generator. */
class ManualPagesTest {
  private static final List<String> DATABASES = List.of("h2", "postgresql");

  @TempDir Path folder;
  @TempDir Path root;

  @Test
  void theExampleModelImportsAndExportsTheExampleDocument() throws Exception {
    Path model = Files.writeString(folder.resolve("flights.xml"), xmlBlock("<Family "));
    String document = xmlBlock("<Timetable ");

    Generated generated = Generated.compile(Generator.fromModel(model), root, "flights");

    assertThat(generated.sources().toFile().list())
        .containsExactlyInAnyOrder(
            "Cabin.java",
            "Flight.java",
            "Seat.java",
            "Tables.java",
            "TimetableXML.java",
            "TimetableXML.xsd",
            "XmlRoute.java",
            "XmlImport.java",
            "Flights.h2.sql",
            "Flights.postgresql.sql");
    for (String kind : DATABASES) {
      try (Database db = Database.connect(Generated.freshDatabase(kind))) {
        assertThat(generated.call("Scenario", "throughTheDatabase", db, document))
            .asString()
            .isEqualToIgnoringWhitespace(document);
      }
    }
  }

  @Test
  void aColumnIsReadThroughTheExampleConverter() throws Exception {
    for (String kind : DATABASES) {
      String url = Generated.freshDatabase(kind);
      try (Database db = Database.connect(url)) {
        await(db.sql("create table track (cost bigint); insert into track values (99)").execute());
        Generated generated =
            Generated.compile(
                Generator.fromDatabase(url)
                    .columnType("*.cost", "priced.Cents", "priced.Cents.Stored"),
                root.resolve(kind),
                "priced");

        assertThat(generated.source("Track"))
            .contains("@Convert(Cents.Stored.class) @Nullable Cents cost");
        assertThat(await(db.store(generated.tables()[0]).query().one()))
            .hasToString("Track[cost=Cents[amount=99]]");
      }
    }
  }

  private static String xmlBlock(String containing) throws IOException {
    return Pattern.compile("(?s)```xml\\R(.*?)```")
        .matcher(Files.readString(Path.of("../../docs/model.md")))
        .results()
        .map(block -> block.group(1))
        .filter(block -> block.contains(containing))
        .findFirst()
        .orElseThrow();
  }
}
