package dev.sluice.schema.internal;

import static dev.sluice.schema.internal.ColumnFit.INTEGERS;
import static java.util.Objects.requireNonNull;

import dev.sluice.catalog.ColumnInfo;
import dev.sluice.catalog.TableInfo;
import dev.sluice.dialect.Ddl;
import dev.sluice.dialect.Inspection.Detail;
import dev.sluice.mapping.ColumnType;
import dev.sluice.mapping.Kind;
import dev.sluice.mapping.Property;
import dev.sluice.mapping.SqlType;
import dev.sluice.mapping.TableName;
import dev.sluice.schema.Migration;
import dev.sluice.schema.internal.MigrationSteps.Phase;
import dev.sluice.table.StoreEnvironment;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Finds the steps that give a column its wanted type, and keep the rules that went with the old
 * one.
 */
record TypeDiff(
    StoreEnvironment environment, LiveSchema schema, MigrationSteps steps, TablePair pair) {
  private static final int DIGITS_OF_A_LONG = 19;
  private static final Pattern VALUE = Pattern.compile("'[^']*+'|\"[^\"]*+\"|\\b(VALUE)\\b");

  /** Makes a column's enum type, or adds the labels that it lacks. */
  void prepare(ColumnInfo column) {
    ColumnType to = requireNonNull(column.type());
    SqlType.EnumType type = to.sqlType().enumType();
    List<String> labels =
        type == null ? List.of() : schema.aboutType(type.name(), Detail.ENUM_LABEL);
    if (type != null && labels.isEmpty()) {
      ddl()
          .createEnum(type)
          .ifPresent(sql -> steps.safe(Phase.PREPARE, "make enum type " + type.name(), sql));
    } else if (type != null) {
      ColumnType from =
          ColumnType.of(new SqlType(Kind.TEXT, false, new SqlType.EnumType(type.name(), labels)));
      ddl()
          .addLabels(table(), column.name(), from, to)
          .forEach(sql -> steps.safe(Phase.PREPARE, "add labels to enum type " + type.name(), sql));
    }
  }

  List<Migration.Step> find(
      Property property, TableInfo live, ColumnInfo source, ColumnInfo column) {
    ColumnType to = requireNonNull(column.type());
    ColumnType from = source.type();
    boolean suits = new ColumnFit(environment, schema).suits(property, live, source);
    if (from == null) {
      return suits || to.sqlType().kind() == Kind.TEXT
          ? List.of()
          : refuse(column, "is of type " + source.typeName() + ", which Sluice does not map");
    }
    SqlType.EnumType has = from.sqlType().enumType();
    SqlType.EnumType needs = to.sqlType().enumType();
    if (has != null && needs != null && from.sqlType().array() == to.sqlType().array()) {
      return has.labels().containsAll(needs.labels())
          ? List.of()
          : ddl().addLabels(table(), column.name(), from, to).stream()
              .map(sql -> new Migration.Step("add labels to " + pair.subject(column), sql, false))
              .toList();
    } else if (environment.syntax().columnType(from).equals(column.typeName())) {
      return List.of();
    } else if (!pair.own
        && suits
        && !isDeclared(property, to)
        && !isFreeToWiden(live, source, from, to)) {
      return leave(source, column);
    }
    return change(live, source, column, from, to);
  }

  private List<Migration.Step> change(
      TableInfo live, ColumnInfo source, ColumnInfo column, ColumnType from, ColumnType to) {
    boolean resizes = from.sqlType().equals(to.sqlType());
    Optional<String> change =
        resizes && to.sqlType().kind() == Kind.TEXT
            ? ddl()
                .resizeText(
                    table(),
                    renamed(source, column.name()),
                    schema.baseType(live, source).name(),
                    String.join("", schema.about(live, source, Detail.COLLATION)),
                    to)
            : Optional.of(ddl().changeType(table(), column.name(), from, to));
    boolean keepsDomain =
        (resizes || widens(from, to)) && !schema.about(live, source, Detail.DOMAIN).isEmpty();
    if (change.isEmpty()) {
      return leave(source, column);
    } else if (keepsDomain && from.sqlType().array()) {
      return refuse(column, "is an array with a domain, whose rules another type would lose");
    } else if (keepsDomain
        && schema.isParent(live)
        && !schema.aboutDomains(live, source, Detail.DOMAIN_DEFAULT).isEmpty()) {
      return refuse(
          column, "has its domain's default, which the tables beneath it may or may not share");
    }
    prepare(column);
    List<Migration.Step> found =
        new ArrayList<>(keepsDomain ? rulesOfDomain(live, source, column) : List.of());
    found.add(
        new Migration.Step(
            "change "
                + pair.subject(column)
                + " from "
                + source.typeName()
                + " to "
                + column.typeName(),
            change.get(),
            !widens(from, to)));
    Stream.concat(
            schema.about(live, source, Detail.SETTING).stream(),
            schema.aboutDomains(live, source, Detail.SETTING).stream().limit(1))
        .filter(setting -> resizes || widens(from, to))
        .forEach(
            setting ->
                found.add(
                    new Migration.Step(
                        "keep a setting of " + pair.subject(column),
                        ddl().restore(table(), column.name(), setting),
                        false)));
    for (String sequence :
        widens(from, to) ? schema.about(live, source, Detail.SEQUENCE) : List.<String>of()) {
      ddl()
          .widenSequence(table(), renamed(source, column.name()), sequence)
          .ifPresent(
              sql ->
                  found.add(
                      new Migration.Step(
                          "widen the sequence of " + pair.subject(column), sql, false)));
    }
    return found;
  }

  /** They go to the column first, so that it is never without them. */
  private List<Migration.Step> rulesOfDomain(TableInfo live, ColumnInfo source, ColumnInfo column) {
    String quoted = environment.syntax().quote(column.name());
    List<String> rules = new ArrayList<>();
    for (String check : schema.aboutDomains(live, source, Detail.DOMAIN_CHECK)) {
      String name = SchemaNames.make(SchemaNames.CHECK, table(), List.of(column.name()), check);
      if (!schema.checkNames(live).contains(name)) {
        rules.add(
            ddl()
                .addCheck(
                    table(),
                    name,
                    VALUE
                        .matcher(check)
                        .replaceAll(
                            word ->
                                Matcher.quoteReplacement(
                                    word.group(1) == null ? word.group() : quoted))));
      }
    }
    if (source.required() && (column.required() || !pair.own)) {
      rules.add(ddl().setRequired(table(), column.name(), true));
    }
    if (source.defaultSql() == null && !pair.own) {
      schema.aboutDomains(live, source, Detail.DOMAIN_DEFAULT).stream()
          .limit(1)
          .forEach(sql -> rules.add(ddl().setDefault(table(), column.name(), sql)));
    }
    return rules.stream()
        .map(
            sql ->
                new Migration.Step(
                    "keep a rule of the domain of " + pair.subject(column), sql, false))
        .toList();
  }

  /** Whether the mapping says more of the type than the property's class does. */
  private static boolean isDeclared(Property property, ColumnType to) {
    return to.precision() > 0
        || to.sqlType().enumType() != null
        || (to.length() > 0 && property.valueType().javaType() != Character.class);
  }

  /** A wider integer takes away no rule, unless it is a domain's, and a view would forbid it. */
  private boolean isFreeToWiden(TableInfo live, ColumnInfo source, ColumnType from, ColumnType to) {
    return !from.sqlType().array()
        && INTEGERS.contains(from.sqlType().kind())
        && INTEGERS.contains(to.sqlType().kind())
        && widens(from, to)
        && schema.about(live, source, Detail.DOMAIN).isEmpty()
        && schema.about(live, source, Detail.IN_USE).isEmpty();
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

  private List<Migration.Step> leave(ColumnInfo source, ColumnInfo column) {
    steps.leftAlone.add("the type " + source.typeName() + " of " + pair.subject(column));
    return List.of();
  }

  private List<Migration.Step> refuse(ColumnInfo column, String fault) {
    steps.obstacles.add(
        new MigrationSteps.Obstacle(
            "The " + pair.subject(column) + " " + fault + ". Change it in SQL.", null));
    return List.of();
  }

  private static ColumnInfo renamed(ColumnInfo column, String name) {
    return new ColumnInfo(
        name,
        column.typeName(),
        column.type(),
        column.required(),
        column.defaultSql(),
        column.generated(),
        column.expression(),
        column.comment());
  }

  private TableName table() {
    return pair.wanted.name();
  }

  private Ddl ddl() {
    return environment.dialect().ddl();
  }
}
