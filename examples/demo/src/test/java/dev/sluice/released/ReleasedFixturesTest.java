package dev.sluice.released;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.Database;
import dev.sluice.Store;
import dev.sluice.manual.Databases;
import dev.sluice.mapping.Binary;
import dev.sluice.released.Fixtures.Parcel;
import dev.sluice.write.LoadProgress;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Today's code reads what the release wrote. Never edit a fixture; see {@link Fixtures}. */
class ReleasedFixturesTest {
  private static final Path FOLDER = Path.of("src/test/resources/dev/sluice/released");

  @ParameterizedTest
  @ValueSource(strings = {"samples.csv", "samples.jsonl", "samples.xml"})
  void aFileGivesTheObjectsThatWereWritten(String name) {
    List<Sample> read = Fixtures.FORMATS.get(name).read(FOLDER.resolve(name)).collectList().block();

    assertThat(read)
        .usingRecursiveComparison()
        .withEqualsForType(Objects::equals, Double.class)
        .withEqualsForType(Objects::equals, Float.class)
        .withEqualsForType((one, other) -> Objects.equals(bytes(one), bytes(other)), Binary.class)
        .isEqualTo(Sample.all());
  }

  @ParameterizedTest
  @EnumSource
  void aPageTokenLeadsToTheSameRow(Databases kind) throws IOException {
    List<String> lines = Files.readAllLines(fixture("tokens-%s.txt", kind));
    assertThat(lines).isNotEmpty();
    try (Database db = Database.connect(kind.freshUrl())) {
      Store<Sample, Long> samples = Fixtures.storedSamples(db);
      for (String line : lines) {
        String[] words = line.split(" ", -1);

        assertThat(Fixtures.ordered(samples, words[0], words[1]).page(1, words[2]).block().items())
            .as(line)
            .extracting(Sample::id)
            .containsExactly(Long.valueOf(words[3]));
      }
    }
  }

  @ParameterizedTest
  @EnumSource
  void aLoadResumesAtItsCheckpoint(Databases kind) throws IOException {
    try (Database db = Database.connect(kind.freshUrl())) {
      db.sql(Files.readString(fixture("checkpoint-%s.sql", kind))).execute().block();
      Store<Parcel, Long> parcels = db.store(Parcel.class, Long.class);

      LoadProgress last = parcels.load(Fixtures.parcels(), Fixtures.checkpointed()).blockLast();

      assertThat(last.done()).isEqualTo(10);
      assertThat(last.committed()).isEqualTo(10 - Fixtures.LOADED);
      assertThat(parcels.query().all().collectList().block())
          .containsExactlyInAnyOrderElementsOf(Fixtures.parcels().toIterable());
    }
  }

  private static Path fixture(String pattern, Databases kind) {
    return FOLDER.resolve(pattern.replace("%s", kind.name().toLowerCase(Locale.ROOT)));
  }

  private static List<Byte> bytes(Binary binary) {
    return binary == null
        ? null
        : binary
            .read()
            .concatMapIterable(
                chunk -> Stream.generate(chunk::get).limit(chunk.remaining()).toList())
            .collectList()
            .block();
  }
}
