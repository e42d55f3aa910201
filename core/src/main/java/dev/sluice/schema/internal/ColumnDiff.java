package dev.sluice.schema.internal;

import static java.util.Objects.requireNonNull;

import dev.sluice.catalog.ColumnInfo;
import dev.sluice.catalog.TableInfo;
import dev.sluice.dialect.Ddl;
import dev.sluice.mapping.Property;
import dev.sluice.mapping.TableName;
import dev.sluice.schema.Migration;
import dev.sluice.schema.internal.MigrationSteps.Phase;
import dev.sluice.table.StoreEnvironment;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Finds the steps that give one table its wanted name and columns. */
record ColumnDiff(
    StoreEnvironment environment,
    SchemaNames names,
    LiveSchema schema,
    MigrationSteps steps,
    TablePair pair) {

  void find() {
    TableInfo live = pair.live;
    if (live == null) {
      create();
    } else if (live.view()) {
      steps.obstacles.add(
          new MigrationSteps.Obstacle(
              table() + " is a view. Say so with @Table(view = true).", null));
    } else {
      alter(live);
    }
    comment(null, live == null ? null : live.comment(), pair.wanted.comment());
    for (ColumnInfo column : pair.wanted.columns()) {
      ColumnInfo source = pair.sources.get(column.name());
      comment(column.name(), source == null ? null : source.comment(), column.comment());
    }
  }

  private void create() {
    String within = table().schema();
    if (within != null) {
      steps.safe(Phase.PREPARE, "make schema " + within, ddl().createSchema(within));
    }
    pair.wanted.columns().forEach(types()::prepare);
    steps.safe(Phase.CHANGE, "add table " + table(), marks().createTable(pair.wanted));
  }

  private void alter(TableInfo live) {
    if (!names.same(live.name().name(), table().name())) {
      marks().rename(pair, pair.liveName(names), steps);
    }
    if (!pair.wanted.primaryKey().isEmpty()
        && pair.renamed(live.primaryKey())
            .filter(key -> names.sameInAnyOrder(key, pair.wanted.primaryKey()))
            .isEmpty()) {
      steps.obstacles.add(
          new MigrationSteps.Obstacle(
              "The primary key of "
                  + table()
                  + " is "
                  + live.primaryKey()
                  + ", not "
                  + pair.wanted.primaryKey()
                  + ". Sluice does not change a primary key; do it in SQL, or declare a renamed column's former name.",
              null));
    }
    List<ColumnInfo> computed = new ArrayList<>();
    for (Property property : pair.model.properties()) {
      ColumnInfo column = pair.wanted.columns().get(property.index());
      ColumnInfo source = pair.sources.get(column.name());
      if (source != null) {
        change(property, live, source, column);
      } else if (column.expression() == null) {
        add(column);
      } else {
        computed.add(column);
      }
    }
    addInOrderOfUse(computed);
    live.columns().stream()
        .filter(column -> !pair.sources.containsValue(column))
        .forEach(this::drop);
  }

  private void addInOrderOfUse(List<ColumnInfo> computed) {
    while (!computed.isEmpty()) {
      ColumnInfo next =
          computed.stream()
              .filter(column -> computed.stream().noneMatch(other -> uses(column, other)))
              .findFirst()
              .orElse(computed.get(0));
      computed.remove(next);
      add(next);
    }
  }

  private static boolean uses(ColumnInfo computed, ColumnInfo other) {
    return Pattern.compile("(?iU)\\b" + Pattern.quote(other.name()) + "\\b")
        .matcher(requireNonNull(computed.expression()))
        .find();
  }

  private void drop(ColumnInfo column) {
    if (pair.own) {
      steps.add(
          column.expression() == null ? Phase.DROP_COLUMN : Phase.DROP_COMPUTED,
          "drop " + subject(column),
          ddl().dropColumn(table(), column.name()),
          true);
    } else {
      steps.leftAlone.add("the unmapped " + subject(column));
    }
  }

  private void add(ColumnInfo column) {
    types().prepare(column);
    steps.safe(
        column.expression() == null ? Phase.CHANGE : Phase.ADD_COMPUTED,
        "add " + subject(column),
        ddl().addColumn(table(), column));
    if (column.required()
        && column.defaultSql() == null
        && column.expression() == null
        && !column.generated()) {
      unlessNoRow("", "The new " + subject(column) + " is required, and the table has rows.");
    }
  }

  private void change(Property property, TableInfo live, ColumnInfo source, ColumnInfo column) {
    String name = column.name();
    if (!names.same(source.name(), name)) {
      steps.safe(
          Phase.RENAME,
          "rename column " + source.name() + " to " + subject(column),
          ddl().renameColumn(table(), source.name(), name));
    }
    boolean ownsDefault =
        !source.generated()
            && source.expression() == null
            && (column.defaultSql() != null || !pair.databaseFilled.contains(name));
    if (ownsDefault && !pair.own && column.defaultSql() == null) {
      ownsDefault = false;
      if (source.defaultSql() != null) {
        steps.leftAlone.add("the default of " + subject(column));
      }
    }
    List<Migration.Step> retyping = types().find(property, live, source, column);
    boolean resets = ownsDefault && (!retyping.isEmpty() || !pair.defaultKept.contains(name));
    // The old default may not convert to the new type.
    if (resets
        && source.defaultSql() != null
        && (column.defaultSql() == null || !retyping.isEmpty())) {
      steps.safe(
          Phase.CHANGE,
          "drop the default of " + subject(column),
          ddl().setDefault(table(), name, null));
    }
    retyping.forEach(step -> steps.add(Phase.CHANGE, step.description(), step.sql(), step.lossy()));
    if (resets && column.defaultSql() != null) {
      steps.safe(
          Phase.CHANGE,
          "set the default of " + subject(column),
          ddl().setDefault(table(), name, column.defaultSql()));
    }
    changeRequired(live, source, column);
  }

  private void changeRequired(TableInfo live, ColumnInfo source, ColumnInfo column) {
    String name = column.name();
    if (column.required() && !source.required()) {
      if (column.defaultSql() == null) {
        unlessNoRow(
            " WHERE " + environment.syntax().quote(source.name()) + " IS NULL",
            "The " + subject(column) + " is to be required, and holds nulls.");
      } else {
        steps.safe(
            Phase.CHANGE,
            "put the default in place of nulls in " + subject(column),
            ddl().fillNulls(table(), name));
      }
    }
    if (column.required() == source.required()
        || source.generated()
        || live.primaryKey().contains(source.name())) {
      return;
    } else if (column.required() || pair.own) {
      steps.safe(
          Phase.CHANGE,
          "make " + subject(column) + (column.required() ? " required" : " nullable"),
          ddl().setRequired(table(), name, column.required()));
    } else {
      steps.leftAlone.add("the NOT NULL of " + subject(column));
    }
  }

  private void comment(@Nullable String column, @Nullable String has, @Nullable String wanted) {
    if (wanted != null && !wanted.equals(has)) {
      steps.safe(
          Phase.COMMENT,
          "comment on " + table() + (column == null ? "" : "." + column),
          ddl().comment(table(), column, wanted));
    }
  }

  private void unlessNoRow(String where, String problem) {
    steps.obstacles.add(
        new MigrationSteps.Obstacle(
            problem
                + " Give it a default, as with @Column(defaultValue = ...), or leave it nullable.",
            "SELECT 1 FROM "
                + environment.syntax().quote(pair.liveName(names))
                + where
                + environment.syntax().window("1", null)));
  }

  private String subject(ColumnInfo column) {
    return pair.subject(column);
  }

  private TypeDiff types() {
    return new TypeDiff(environment, schema, steps, pair);
  }

  private OwnershipMarks marks() {
    return new OwnershipMarks(ddl(), names, schema);
  }

  private TableName table() {
    return pair.wanted.name();
  }

  private Ddl ddl() {
    return environment.dialect().ddl();
  }
}
