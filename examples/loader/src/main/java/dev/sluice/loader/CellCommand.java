package dev.sluice.loader;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sluice.Database;
import dev.sluice.codecs.Encodings;
import dev.sluice.error.InvalidInputException;
import dev.sluice.mapping.Binary;
import dev.sluice.mapping.ColumnSpec;
import dev.sluice.mapping.Kind;
import dev.sluice.mapping.SqlType;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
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
    Target target = server.table(table);
    Kind kind = target.column(column).type().sqlType().kind();
    if (kind != Kind.BYTES && kind != Kind.BLOB) {
      throw new InvalidInputException("Column " + column + " is not binary.");
    }
    List<ColumnSpec> keyColumns = target.info().primaryKey().stream().map(target::column).toList();
    if (keyColumns.size() != key.size()) {
      throw new InvalidInputException(
          "Give one value for each column of the primary key: " + target.info().primaryKey() + ".");
    }
    Map<String, Object> wanted = new HashMap<>();
    for (int i = 0; i < key.size(); i++) {
      wanted.put(
          keyColumns.get(i).name(), keyColumns.get(i).type().sqlType().kind().parse(key.get(i)));
    }
    List<ColumnSpec> columns =
        Stream.concat(Stream.of(Target.spec(column, SqlType.of(Kind.BLOB))), keyColumns.stream())
            .toList();
    try (Database db = server.connect(target.rows(columns))) {
      Object[] row = db.store(Object[].class).where(wanted).one().block();
      if (row == null || !(row[0] instanceof Binary content)) {
        throw new InvalidInputException(
            row == null ? "No row has that key." : "The value is null.");
      }
      Loader.copy(
          hex ? Encodings.canonicalHexDump().encode(content.read()) : base64(content), loader.out);
    }
    return 0;
  }

  private static Flux<ByteBuffer> base64(Binary content) {
    return Encodings.base64().encode(content.read()).concatWithValues(UTF_8.encode("\n"));
  }
}
