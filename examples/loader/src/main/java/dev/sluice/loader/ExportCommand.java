package dev.sluice.loader;

import dev.sluice.Database;
import dev.sluice.documents.tables.TableExport;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ArgGroup;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;

@SuppressWarnings("NullAway.Init") // Picocli sets the fields.
@Command(name = "export", description = "Writes a table, in key order, or the result of a query.")
final class ExportCommand implements Callable<Integer> {
  static final class Source {
    @Parameters(description = "The table or view.")
    String table = "";

    @Option(names = "--query", paramLabel = "<sql>", description = "A query, instead of a table.")
    @Nullable String query;
  }

  @ParentCommand Loader loader;
  @Mixin Server server = new Server();
  @Mixin Formats formats = new Formats();

  @Mixin TextColumns asText = new TextColumns();

  @ArgGroup(multiplicity = "1")
  Source source;

  @Option(
      names = {"-o", "--output"},
      paramLabel = "<file>",
      description = "The file to write, with gzip if it ends in .gz; standard output by default.")
  @Nullable Path output;

  @Override
  public Integer call() throws IOException {
    try (Database db = server.connect()) {
      TableExport export =
          (source.query == null
                  ? TableExport.ofTable(db, source.table)
                  : TableExport.ofQuery(db, source.query))
              .asText(asText.names);
      if (output == null || Loader.isStandardStream(output)) {
        Loader.copy(export.write(formats.of(output)), loader.out);
      } else {
        export.write(formats.of(output), output).block();
      }
    }
    return 0;
  }
}
