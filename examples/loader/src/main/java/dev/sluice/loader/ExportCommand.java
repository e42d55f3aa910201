package dev.sluice.loader;

import dev.sluice.Database;
import dev.sluice.mapping.Mappings;
import dev.sluice.query.Field;
import dev.sluice.read.Query;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ArgGroup;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;
import reactor.core.publisher.Flux;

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

  @ArgGroup(multiplicity = "1")
  Source source;

  @Option(
      names = {"-o", "--output"},
      paramLabel = "<file>",
      description = "The file to write, instead of standard output.")
  @Nullable Path output;

  @Override
  public Integer call() throws IOException {
    if (source.query == null) {
      exportTable(server.table(source.table));
    } else {
      exportQuery(source.query);
    }
    return 0;
  }

  private void exportTable(Target target) throws IOException {
    Mappings mappings = target.rows(target.columns());
    try (Database db = server.connect(mappings)) {
      Query<Object[], Void> query = db.store(Object[].class).query();
      for (String column : target.info().primaryKey()) {
        query = query.orderBy(Field.<Object[]>named(column).asc());
      }
      emit(formats.of(output, mappings).write(query.all()));
    }
  }

  private void exportQuery(String sql) throws IOException {
    try (Database db = server.connect(Mappings.standard())) {
      emit(QueryRows.write(db, sql, mappings -> formats.of(output, mappings)));
    }
  }

  private void emit(Flux<ByteBuffer> bytes) throws IOException {
    if (output == null) {
      Loader.copy(bytes, loader.out);
    } else {
      try (OutputStream file = Files.newOutputStream(output)) {
        Loader.copy(bytes, file);
      }
    }
  }
}
