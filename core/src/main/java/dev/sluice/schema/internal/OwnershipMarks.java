package dev.sluice.schema.internal;

import dev.sluice.catalog.TableInfo;
import dev.sluice.dialect.Ddl;
import dev.sluice.mapping.TableName;
import dev.sluice.schema.Migration;
import dev.sluice.schema.internal.MigrationSteps.Phase;
import java.util.Set;
import java.util.stream.Stream;

/** The constraints by which Sluice knows the tables that it made. */
record OwnershipMarks(Ddl ddl, SchemaNames names, LiveSchema schema) {

  String createTable(TableInfo table) {
    return names.inspection().details().isEmpty()
        ? ddl.createTable(table)
        : ddl.createMarkedTable(table, freeName(table.name()));
  }

  /** Marks a table that exists, for the name that it has. */
  Migration.Step adopt(TableName table) {
    return new Migration.Step(
        "hand " + table + " over to its mapping", ddl.addMark(table, freeName(table)), false);
  }

  /** The new mark comes first, so that a migration that stops halfway leaves the table marked. */
  void rename(TablePair pair, TableName from, MigrationSteps steps) {
    TableName to = pair.wanted.name();
    if (pair.mark != null) {
      steps.safe(
          Phase.RENAME, "mark " + from + " for its new name", ddl.addMark(from, freeName(to)));
    }
    steps.safe(
        Phase.RENAME,
        "rename table " + from.name() + " to " + to,
        ddl.renameTable(from, to.name()));
    if (pair.mark != null) {
      steps.safe(Phase.RENAME, "drop the old mark of " + to, ddl.dropConstraint(to, pair.mark));
    }
  }

  /** A table that was renamed by hand keeps its mark, and a schema may hold a name only once. */
  private String freeName(TableName table) {
    String mark = SchemaNames.mark(table.name());
    Set<String> taken = schema.allCheckNames();
    return Stream.iterate(mark, name -> name + "_")
        .filter(name -> !taken.contains(name))
        .findFirst()
        .orElseThrow();
  }
}
