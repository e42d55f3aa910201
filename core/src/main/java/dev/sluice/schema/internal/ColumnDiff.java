package dev.sluice.schema.internal;

import static java.util.Objects.requireNonNull;

import dev.sluice.catalog.ColumnInfo;
import dev.sluice.catalog.TableInfo;
import dev.sluice.dialect.Ddl;
import dev.sluice.mapping.ColumnType;
import dev.sluice.mapping.Kind;
import dev.sluice.mapping.SqlType;
import dev.sluice.mapping.TableName;
import dev.sluice.schema.Migration;
import dev.sluice.schema.internal.Steps.Phase;
import dev.sluice.table.Engine;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Finds the steps that give one table its wanted name and columns. */
record ColumnDiff(Engine engine, Names names, Steps steps, Pairing pair) {
  private static final List<Kind> INTEGERS = List.of(Kind.SMALLINT, Kind.INTEGER, Kind.BIGINT);
  private static final int DIGITS_OF_A_LONG = 19;

  void find() {
    TableInfo live = pair.live;
    if (live == null) {
      create();
    } else if (live.view()) {
      steps.obstacles.add(
          new Steps.Obstacle(table() + " is a view. Say so with @Table(view = true).", null));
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
    String schema = table().schema();
    if (schema != null) {
      steps.safe(Phase.PREPARE, "make schema " + schema, ddl().createSchema(schema));
    }
    pair.wanted.columns().forEach(this::prepareType);
    steps.safe(Phase.CHANGE, "add table " + table(), ddl().createTable(pair.wanted));
  }

  private void alter(TableInfo live) {
    if (!names.same(live.name().name(), table().name())) {
      steps.safe(
          Phase.RENAME,
          "rename table " + live.name().name() + " to " + table(),
          ddl().renameTable(new TableName(table().schema(), live.name().name()), table().name()));
    }
    if (!pair.wanted.primaryKey().isEmpty()
        && pair.renamed(live.primaryKey())
            .filter(key -> names.sameInAnyOrder(key, pair.wanted.primaryKey()))
            .isEmpty()) {
      steps.obstacles.add(
          new Steps.Obstacle(
              "The primary key of "
                  + table()
                  + " is "
                  + live.primaryKey()
                  + ", not "
                  + pair.wanted.primaryKey()
                  + ". Sluice does not change a primary key; do it in SQL, or declare a renamed column's former name.",
              null));
    }
    for (ColumnInfo column : pair.wanted.columns()) {
      ColumnInfo source = pair.sources.get(column.name());
      if (source == null) {
        add(live, column);
      } else {
        change(live, source, column);
      }
    }
    live.columns().stream()
        .filter(column -> !pair.sources.containsValue(column))
        .forEach(
            column ->
                steps.add(
                    Phase.DROP_COLUMN,
                    "drop " + subject(column),
                    ddl().dropColumn(table(), column.name()),
                    true));
  }

  private void add(TableInfo live, ColumnInfo column) {
    prepareType(column);
    steps.safe(Phase.CHANGE, "add " + subject(column), ddl().addColumn(table(), column));
    if (column.required()
        && column.defaultSql() == null
        && column.expression() == null
        && !column.generated()) {
      unlessNoRow(live, "", "The new " + subject(column) + " is required, and the table has rows.");
    }
  }

  private void change(TableInfo live, ColumnInfo source, ColumnInfo column) {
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
    List<Migration.Step> retyping = retype(source, column);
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
    if (column.required() && !source.required()) {
      if (column.defaultSql() == null) {
        unlessNoRow(
            live,
            " WHERE " + engine.syntax().quote(source.name()) + " IS NULL",
            "The " + subject(column) + " is to be required, and holds nulls.");
      } else {
        steps.safe(
            Phase.CHANGE,
            "put the default in place of nulls in " + subject(column),
            ddl().fillNulls(table(), name));
      }
    }
    if (column.required() != source.required()
        && !source.generated()
        && !live.primaryKey().contains(source.name())) {
      steps.safe(
          Phase.CHANGE,
          "make " + subject(column) + (column.required() ? " required" : " nullable"),
          ddl().setRequired(table(), name, column.required()));
    }
  }

  private List<Migration.Step> retype(ColumnInfo source, ColumnInfo column) {
    ColumnType to = requireNonNull(column.type());
    ColumnType from = source.type();
    if (from == null) {
      if (to.sqlType().kind() != Kind.TEXT) {
        steps.obstacles.add(
            new Steps.Obstacle(
                "The "
                    + subject(column)
                    + " is of type "
                    + source.typeName()
                    + ", which Sluice does not map. Change it in SQL.",
                null));
      }
      return List.of();
    }
    SqlType.EnumType has = from.sqlType().enumType();
    SqlType.EnumType needs = to.sqlType().enumType();
    if (has != null && needs != null && from.sqlType().array() == to.sqlType().array()) {
      return has.labels().containsAll(needs.labels())
          ? List.of()
          : ddl().addLabels(table(), column.name(), from, to).stream()
              .map(sql -> new Migration.Step("add labels to " + subject(column), sql, false))
              .toList();
    } else if (engine.syntax().columnType(from).equals(column.typeName())) {
      return List.of();
    }
    prepareType(column);
    return List.of(
        new Migration.Step(
            "change " + subject(column) + " from " + source.typeName() + " to " + column.typeName(),
            ddl().changeType(table(), column.name(), from, to),
            !widens(from, to)));
  }

  /** Whether every value of one type is one of the other, and means the same there. */
  private static boolean widens(ColumnType from, ColumnType to) {
    Kind was = from.sqlType().kind();
    Kind becomes = to.sqlType().kind();
    if (from.sqlType().array() != to.sqlType().array() || to.sqlType().enumType() != null) {
      return false;
    } else if (was == Kind.TEXT && becomes == Kind.TEXT) {
      return to.length() == 0 || (from.length() > 0 && from.length() <= to.length());
    } else if (was == Kind.DECIMAL && becomes == Kind.DECIMAL) {
      return to.precision() == 0
          || (from.precision() > 0
              && from.scale() <= to.scale()
              && from.precision() - from.scale() <= to.precision() - to.scale());
    } else if (INTEGERS.contains(was)) {
      return INTEGERS.indexOf(becomes) > INTEGERS.indexOf(was)
          || (becomes == Kind.DECIMAL
              && (to.precision() == 0 || to.precision() - to.scale() >= DIGITS_OF_A_LONG));
    }
    return (was == Kind.REAL && becomes == Kind.DOUBLE)
        || (was == Kind.BYTES && becomes == Kind.BLOB);
  }

  private void prepareType(ColumnInfo column) {
    SqlType.EnumType type = requireNonNull(column.type()).sqlType().enumType();
    if (type != null) {
      ddl()
          .createEnum(type)
          .ifPresent(sql -> steps.safe(Phase.PREPARE, "make enum type " + type.name(), sql));
    }
  }

  private void comment(@Nullable String column, @Nullable String has, @Nullable String wanted) {
    if (wanted != null && !wanted.equals(has)) {
      steps.safe(
          Phase.CHANGE,
          "comment on " + table() + (column == null ? "" : "." + column),
          ddl().comment(table(), column, wanted));
    }
  }

  private void unlessNoRow(TableInfo live, String where, String problem) {
    steps.obstacles.add(
        new Steps.Obstacle(
            problem
                + " Give it a default, as with @Column(defaultValue = ...), or leave it nullable.",
            "SELECT 1 FROM " + engine.syntax().quote(live.name()) + where + " LIMIT 1"));
  }

  private String subject(ColumnInfo column) {
    return "column " + table() + "." + column.name();
  }

  private TableName table() {
    return pair.wanted.name();
  }

  private Ddl ddl() {
    return engine.dialect().ddl();
  }
}
