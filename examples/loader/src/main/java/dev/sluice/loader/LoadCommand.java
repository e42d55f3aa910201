package dev.sluice.loader;

import dev.sluice.Database;
import dev.sluice.Store;
import dev.sluice.catalog.ColumnInfo;
import dev.sluice.documents.Csv;
import dev.sluice.documents.DocumentException;
import dev.sluice.documents.RecordFormat;
import dev.sluice.error.InvalidInputException;
import dev.sluice.mapping.Binary;
import dev.sluice.mapping.Mappings;
import dev.sluice.write.LoadOptions;
import dev.sluice.write.LoadProgress;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

@SuppressWarnings("NullAway.Init") // Picocli sets the fields.
@Command(
    name = "load",
    description =
        "Loads a file into a table: in one transaction, or with --resume or --rejects in many.")
final class LoadCommand implements Callable<Integer> {
  @ParentCommand Loader loader;
  @Mixin Server server = new Server();
  @Mixin Formats formats = new Formats();

  @Parameters(index = "0", description = "The file to read.")
  Path file;

  @Parameters(index = "1", description = "The table, which must exist.")
  String table;

  @Option(names = "--upsert", description = "Updates rows whose primary key is already there.")
  boolean upsert;

  @Option(
      names = "--resume",
      paramLabel = "<name>",
      description = "Keeps its position under this name, and goes on from there when run again.")
  @Nullable String checkpoint;

  @Option(
      names = "--rejects",
      paramLabel = "<file>",
      description = "Appends refused records to this file, and goes on.")
  @Nullable Path rejectsFile;

  @Option(
      names = "--max-rejects",
      paramLabel = "<count>",
      description = "Stops after so many; ${DEFAULT-VALUE} by default.")
  long maxRejects = 1000;

  @Override
  public Integer call() throws IOException {
    if (!Files.isRegularFile(file)) {
      throw new InvalidInputException("There is no file " + file + ".");
    } else if (rejectsFile != null
        && Files.exists(rejectsFile)
        && Files.isSameFile(file, rejectsFile)) {
      throw new InvalidInputException("--rejects names the file that is being loaded.");
    }
    Mappings mappings = mapColumnsInFile(server.table(table));
    long stored;
    try (Database db = server.connect(mappings);
        Rejects rejects =
            rejectsFile == null
                ? null
                : new Rejects(rejectsFile, maxRejects, mappings, checkpoint != null)) {
      try (ProgressBar bar =
          new ProgressBar(loader.err, Files.size(file), ProgressBar.onTerminal())) {
        Flux<ByteBuffer> bytes =
            Binary.of(file).read().doOnNext(piece -> bar.advance(piece.remaining()));
        RecordFormat<Object[]> format = formats.of(file, mappings);
        Flux<Object[]> rows =
            (rejects == null ? format : format.onBadRecord(rejects::unreadable)).read(bytes);
        stored = write(db.store(Object[].class), rows, rejects).blockOptional().orElse(0L);
      }
      long rejected = rejects == null ? 0 : rejects.count();
      loader.err.printf("Rows stored: %d. Rejected: %d.%n", stored, rejected);
      return rejected == 0 ? 0 : Loader.SOME_REJECTED;
    }
  }

  private Mono<Long> write(
      Store<Object[], Void> store, Flux<Object[]> rows, @Nullable Rejects rejects) {
    if (checkpoint == null && rejects == null) {
      return upsert ? store.upsertAll(rows) : store.insertAll(rows);
    }
    LoadOptions<Object[]> options = upsert ? LoadOptions.upsert() : LoadOptions.insert();
    options = checkpoint == null ? options : options.checkpoint(checkpoint);
    options = rejects == null ? options : options.rejectUpTo(Long.MAX_VALUE, rejects::refused);
    return store.load(rows, options).map(LoadProgress::committed).last(0L);
  }

  /** Only those columns are written, so the others keep their defaults or their values. */
  private Mappings mapColumnsInFile(Target target) {
    List<String> named = namesInFile(formats.of(file, target.names()));
    if (named.isEmpty()) {
      throw new InvalidInputException(
          "%s has no record that names a column of %s.".formatted(file, table));
    }
    List<String> key = target.info().primaryKey();
    if (upsert && (key.isEmpty() || !named.containsAll(key))) {
      throw new InvalidInputException(
          "--upsert needs a table with a primary key, and all of that key in the file.");
    }
    List<String> absent =
        target.info().columns().stream()
            .filter(column -> column.expression() == null)
            .map(ColumnInfo::name)
            .filter(name -> !named.contains(name))
            .toList();
    if (!absent.isEmpty()) {
      loader.err.println("Not in the file: " + String.join(", ", absent) + ".");
    }
    return target.rows(named.stream().map(target::column).toList());
  }

  private List<String> namesInFile(RecordFormat<Object[]> format) {
    Flux<ByteBuffer> bytes = Binary.of(file).read();
    Mono<List<String>> found = format.propertiesIn(bytes);
    if (format instanceof Csv<Object[]> csv) {
      // A header that names just one column is the last resort, since a title could do so too.
      found =
          found.onErrorResume(
              DocumentException.class,
              e -> csv.allowMissingColumns().propertiesIn(bytes).onErrorMap(again -> e));
    }
    return found.blockOptional().orElseThrow();
  }
}
