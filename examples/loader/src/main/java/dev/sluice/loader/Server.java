package dev.sluice.loader;

import dev.sluice.Database;
import dev.sluice.catalog.TableInfo;
import dev.sluice.error.InvalidInputException;
import dev.sluice.mapping.Mappings;
import java.util.List;
import java.util.stream.Stream;
import picocli.CommandLine.Option;

/** The database that a command works on. */
final class Server {
  @Option(
      names = "--url",
      required = true,
      defaultValue = "${env:SLUICE_URL}",
      description = "The database's R2DBC URL; SLUICE_URL by default.")
  String url = "";

  Database connect(Mappings mappings) {
    return Database.builder().mappings(mappings).connect(url);
  }

  /** The table of that name, which may have a schema before it and be in another case. */
  Target table(String name) {
    try (Database db = connect(Mappings.standard())) {
      List<TableInfo> tables = db.schema().inspect().blockOptional().orElseThrow().tables();
      return Stream.concat(
              tables.stream().filter(table -> names(table).anyMatch(name::equals)),
              tables.stream().filter(table -> names(table).anyMatch(name::equalsIgnoreCase)))
          .findFirst()
          .map(Target::new)
          .orElseThrow(
              () ->
                  new InvalidInputException(
                      "There is no table %s. The database has: %s."
                          .formatted(
                              name,
                              tables.stream().map(table -> table.name().toString()).toList())));
    }
  }

  private static Stream<String> names(TableInfo table) {
    return table.visible()
        ? Stream.of(table.name().name(), table.name().toString())
        : Stream.of(table.name().toString());
  }
}
