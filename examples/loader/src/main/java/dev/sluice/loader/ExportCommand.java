package dev.sluice.loader;

import dev.sluice.Database;
import dev.sluice.documents.RecordFormat;
import dev.sluice.mapping.Mappings;
import dev.sluice.query.Field;
import dev.sluice.read.Query;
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
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;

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
  public Integer call() {
    if (source.query == null) {
      exportTable(server.table(source.table));
    } else {
      exportQuery(source.query);
    }
    return 0;
  }

  private void exportTable(Target target) {
    Mappings mappings = target.rows(target.columns());
    try (Database db = server.connect(mappings)) {
      Query<Object[], Void> query = db.store(Object[].class).query();
      for (String column : target.info().primaryKey()) {
        query = query.orderBy(Field.<Object[]>named(column).asc());
      }
      emit(mappings, query.all()).block();
    }
  }

  private void exportQuery(String sql) {
    try (Database db = server.connect(Mappings.standard())) {
      QueryRows.write(db, sql, this::emit).block();
    }
  }

  private Mono<Void> emit(Mappings mappings, Flux<Object[]> rows) {
    RecordFormat<Object[]> format = formats.of(output, mappings);
    return output != null
        ? format.write(rows, output)
        : Mono.<Void>fromCallable(
                () -> {
                  Loader.copy(format.write(rows), loader.out);
                  return null;
                })
            .subscribeOn(Schedulers.boundedElastic());
  }
}
