package dev.sluice.loader;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sluice.Database;
import dev.sluice.codecs.Encodings;
import dev.sluice.documents.tables.StoredTable;
import dev.sluice.mapping.Binary;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;
import reactor.core.publisher.Flux;

@SuppressWarnings("NullAway.Init") // Picocli sets the fields.
@Command(name = "cell", description = "Prints one binary value, of any size, as Base64.")
final class CellCommand implements Callable<Integer> {
  @ParentCommand Loader loader;
  @Mixin Server server = new Server();

  @Parameters(index = "0", description = "The table.")
  String table;

  @Parameters(index = "1", description = "The binary column.")
  String column;

  @Parameters(
      index = "2..*",
      arity = "1..*",
      description = "The row's primary key, a value for each of its columns.")
  List<String> key;

  @Option(names = "--hex", description = "Prints a hex dump instead.")
  boolean hex;

  @Override
  public Integer call() throws IOException {
    try (Database db = server.connect()) {
      Binary content =
          StoredTable.find(db, table)
              .flatMap(found -> found.binary(column, key))
              .blockOptional()
              .orElseThrow();
      Loader.copy(
          hex ? Encodings.canonicalHexDump().encode(content.read()) : base64(content), loader.out);
    }
    return 0;
  }

  private static Flux<ByteBuffer> base64(Binary content) {
    return Encodings.base64().encode(content.read()).concatWithValues(UTF_8.encode("\n"));
  }
}
