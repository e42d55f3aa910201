package dev.sluice.loader;

import dev.sluice.Database;
import dev.sluice.documents.tables.CopiedTable;
import dev.sluice.documents.tables.TableCopy;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;

@SuppressWarnings("NullAway.Init") // Picocli sets the fields.
@Command(
    name = "copy",
    description =
        "Copies tables to another database, and makes those that are missing. Run it again to resume.")
final class CopyCommand implements Callable<Integer> {
  @ParentCommand Loader loader;
  @Mixin TextColumns asText = new TextColumns();

  @Option(
      names = {"--from", "--url"},
      required = true,
      defaultValue = "${env:SLUICE_URL}",
      paramLabel = "<url>",
      description = "The R2DBC URL of the source; SLUICE_URL by default.")
  String from;

  @Option(
      names = "--to",
      required = true,
      paramLabel = "<url>",
      description = "The R2DBC URL of the target.")
  String to;

  @Parameters(paramLabel = "<table>", description = "The tables; all of them by default.")
  List<String> tables = new ArrayList<>();

  @Override
  public Integer call() {
    try (Database source = Database.connect(from);
        Database target = Database.connect(to)) {
      long count = 0;
      long rows = 0;
      for (CopiedTable table :
          TableCopy.between(source, target).only(tables).asText(asText.names).run().toIterable()) {
        loader.err.printf(
            "%s: %d rows%s.%n",
            table.name(), table.rows(), table.created() ? ", in a new table" : "");
        table.notes().forEach(note -> loader.err.println("  " + note));
        count++;
        rows += table.rows();
      }
      loader.err.printf("Tables copied: %d. Rows: %d.%n", count, rows);
    }
    return 0;
  }
}
