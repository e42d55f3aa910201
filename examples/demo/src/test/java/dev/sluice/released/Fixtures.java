package dev.sluice.released;

import dev.sluice.Database;
import dev.sluice.Store;
import dev.sluice.documents.Csv;
import dev.sluice.documents.JsonLines;
import dev.sluice.documents.RecordFormat;
import dev.sluice.documents.xml.Xml;
import dev.sluice.error.LoadFailedException;
import dev.sluice.query.Field;
import dev.sluice.read.Page;
import dev.sluice.read.Query;
import dev.sluice.write.LoadOptions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import reactor.core.publisher.Flux;

/**
 * What the fixtures hold, and the program that writes them. {@code .ci/compatibility
 * --write-fixtures} compiles and runs it against the release, so it uses only the released API.
 */
final class Fixtures {
  record Parcel(Long id) {}

  static final Map<String, RecordFormat<Sample>> FORMATS =
      Map.of(
          "samples.csv", Csv.of(Sample.class),
          "samples.jsonl", JsonLines.of(Sample.class),
          "samples.xml", Xml.of(Sample.class));

  /** The load of ten parcels fails after this many. */
  static final int LOADED = 6;

  private static final String ORDERINGS =
      "id flag tiny small whole large rough fine exact huge words letter size nativeSize grade uuid"
          + " instant zoned calendar clock wall span bytes place.town";

  private Fixtures() {}

  /** Takes the folder to write to, and the URL of an empty PostgreSQL database. */
  public static void main(String[] arguments) throws IOException {
    Path folder = Path.of(arguments[0]);
    FORMATS.forEach(
        (name, format) ->
            format.write(Flux.fromIterable(Sample.all()), folder.resolve(name)).block());
    try (Database h2 = Database.connect("r2dbc:h2:mem:///fixtures");
        Database postgres = Database.connect(arguments[1])) {
      Files.write(folder.resolve("tokens-h2.txt"), tokens(h2));
      Files.write(folder.resolve("tokens-postgresql.txt"), tokens(postgres));
      interruptLoad(h2);
      interruptLoad(postgres);
      Flux<String> script =
          h2.sql("script simple nopasswords nosettings noversion table sluice_checkpoint, parcel")
              .as(String.class)
              .all()
              .filter(line -> !line.startsWith("--") && !line.startsWith("CREATE USER"));
      Files.write(folder.resolve("checkpoint-h2.sql"), script.collectList().block());
    }
  }

  static Store<Sample, Long> storedSamples(Database db) {
    Store<Sample, Long> samples = db.store(Sample.class, Long.class);
    db.schema().create(Sample.class).block();
    samples.insertAll(Flux.fromIterable(Sample.all())).block();
    return samples;
  }

  static Query<Sample, Long> ordered(Store<Sample, Long> samples, String name, String direction) {
    Field<Sample, Object> field = Field.named(name);
    return samples.query().orderBy(direction.equals("asc") ? field.asc() : field.desc());
  }

  static Flux<Parcel> parcels() {
    return Flux.range(1, 10).map(n -> new Parcel((long) n));
  }

  static LoadOptions<Parcel> checkpointed() {
    return LoadOptions.<Parcel>insert().commitEvery(3).checkpoint("parcels of March");
  }

  /** Each line has a property, a direction, a token, and the key of the row that came after it. */
  private static List<String> tokens(Database db) {
    Store<Sample, Long> samples = storedSamples(db);
    List<String> lines = new ArrayList<>();
    for (String name : ORDERINGS.split(" ", -1)) {
      for (String direction : List.of("asc", "desc")) {
        Query<Sample, Long> query = ordered(samples, name, direction);
        Page<Sample> page = query.page(1).block();
        while (page.next().isPresent()) {
          String token = page.next().get();
          page = query.page(1, token).block();
          lines.add(name + " " + direction + " " + token + " " + page.items().get(0).id());
        }
      }
    }
    return lines;
  }

  private static void interruptLoad(Database db) {
    Flux<Parcel> failing = parcels().take(LOADED).concatWith(Flux.error(new IOException("Cut")));
    db.schema().create(Parcel.class).block();
    db.store(Parcel.class, Long.class)
        .load(failing, checkpointed())
        .onErrorComplete(LoadFailedException.class)
        .blockLast();
  }
}
