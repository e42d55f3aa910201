package dev.sluice.loader;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sluice.Database;
import dev.sluice.documents.tables.ImportCheck;
import dev.sluice.documents.tables.ImportPlan;
import dev.sluice.documents.tables.ImportResult;
import dev.sluice.documents.tables.ImportSource;
import dev.sluice.documents.tables.TableImport;
import dev.sluice.error.InvalidInputException;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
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

@SuppressWarnings("NullAway.Init") // Picocli sets the fields.
@Command(
    name = "load",
    description =
        "Loads a file into a table: in one transaction, or with --resume or --rejects in many.")
final class LoadCommand implements Callable<Integer> {
  private static final int FAULTS_SHOWN = 10;

  @ParentCommand Loader loader;
  @Mixin Server server = new Server();
  @Mixin Formats formats = new Formats();

  @Mixin TextColumns asText = new TextColumns();

  @Parameters(index = "0", description = "The file to read, or - for standard input.")
  Path file;

  @Parameters(index = "1", description = "The table.")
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

  @Option(
      names = "--create",
      description = "Makes the table unless it exists, with types that fit every value.")
  boolean create;

  @Option(
      names = "--dry-run",
      description = "Shows the columns, their types and the first faults, and writes nothing.")
  boolean dryRun;

  @Override
  public Integer call() throws IOException {
    boolean piped = Loader.isStandardStream(file);
    if (!piped && (!Files.exists(file) || Files.isDirectory(file))) {
      throw new InvalidInputException("There is no file " + file + ".");
    } else if (!piped
        && rejectsFile != null
        && Files.exists(rejectsFile)
        && Files.isSameFile(file, rejectsFile)) {
      throw new InvalidInputException("--rejects names the file that is being loaded.");
    } else if (!piped && Files.isRegularFile(file)) {
      return run(ImportSource.of(file), Files.size(file));
    }
    try (InputStream stream = piped ? loader.in : Files.newInputStream(file);
        ImportSource source = ImportSource.of(stream)) {
      return run(source, 0);
    }
  }

  /** {@code size} is 0 if it is unknown. */
  private int run(ImportSource source, long size) throws IOException {
    long stored;
    try (Database db = server.connect();
        Rejects rejects =
            rejectsFile == null || dryRun
                ? null
                : new Rejects(rejectsFile, maxRejects, checkpoint != null)) {
      try (ProgressBar bar =
          new ProgressBar(loader.err, size, size > 0 && !dryRun && ProgressBar.onTerminal())) {
        ImportPlan plan =
            importer(db, rejects)
                .plan(source.onProgress(bar::advance), formats.of(file))
                .blockOptional()
                .orElseThrow();
        if (plan.titleRows() > 0) {
          loader.err.printf("Rows above the header, and so not stored: %d.%n", plan.titleRows());
        }
        warn("Not in the file", plan.absentColumns());
        warn("Not in the table, and so not stored", plan.unknownFields());
        Messages.aboutNames(plan).ifPresent(loader.err::println);
        if (dryRun) {
          return check(plan);
        } else if (plan.createsTable()) {
          describe(plan, loader.err);
        }
        ImportResult result =
            plan.load(done -> bar.say("Going on after record " + done + "."))
                .blockOptional()
                .orElseThrow();
        stored = result.stored();
        if (result.sequenceFault() != null) {
          loader.err.println(
              "The table's sequences may lag behind its keys. "
                  + Messages.explain(result.sequenceFault()));
        }
      }
      long rejected = rejects == null ? 0 : rejects.count();
      loader.err.printf("Rows stored: %d. Rejected: %d.%n", stored, rejected);
      return rejected == 0 ? 0 : Loader.SOME_REJECTED;
    }
  }

  private TableImport importer(Database db, @Nullable Rejects rejects) {
    TableImport load = TableImport.into(db, table).asText(asText.names);
    load = create ? load.create() : load;
    load = upsert ? load.upsert() : load;
    load = checkpoint == null ? load : load.checkpoint(checkpoint);
    return rejects == null ? load : load.onRefused(rejects::add);
  }

  private int check(ImportPlan plan) {
    PrintWriter out = new PrintWriter(loader.out, true, UTF_8);
    describe(plan, out);
    ImportCheck check = plan.check(FAULTS_SHOWN).blockOptional().orElseThrow();
    check.firstFaults().forEach(fault -> out.println(Messages.explain(fault)));
    out.printf(
        "Records: %d. With a fault: %d. Nothing was written.%n", check.records(), check.faulty());
    return check.faulty() == 0 ? 0 : Loader.FAILED;
  }

  private static void describe(ImportPlan plan, PrintWriter out) {
    out.println((plan.createsTable() ? "New table " : "Table ") + plan.table() + ":");
    plan.columns().forEach(column -> out.println("  " + column.name() + " " + column.typeName()));
  }

  private void warn(String what, List<String> names) {
    if (!names.isEmpty()) {
      loader.err.println(what + ": " + String.join(", ", names) + ".");
    }
  }
}
