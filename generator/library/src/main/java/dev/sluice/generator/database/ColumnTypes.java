package dev.sluice.generator.database;

import com.palantir.javapoet.ClassName;
import com.palantir.javapoet.TypeName;
import dev.sluice.catalog.ColumnInfo;
import dev.sluice.generator.domain.Attribute;
import dev.sluice.generator.domain.Enumeration;
import dev.sluice.generator.domain.Findings;
import dev.sluice.generator.domain.Scope;
import dev.sluice.generator.domain.TypeNames;
import dev.sluice.generator.domain.ValueForm;
import dev.sluice.generator.domain.Words;
import dev.sluice.mapping.Binary;
import dev.sluice.mapping.ColumnType;
import dev.sluice.mapping.Kind;
import dev.sluice.mapping.SqlType;
import java.math.BigDecimal;
import java.time.OffsetTime;
import java.time.Period;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Chooses the Java type of each column, and makes the enums. */
final class ColumnTypes {
  private static final Pattern ARRAY = Pattern.compile("(?is).*(\\[]| ARRAY(\\[\\d+])?)");
  private static final Pattern BEYOND_H2 =
      Pattern.compile("(?is)ROW\\(.*|JAVA_OBJECT.*|(JSON\\S*|.* ARRAY\\S*) ARRAY\\S*");
  private static final Pattern IN_MONTHS = Pattern.compile("(?i)interval.*\\b(year|month)\\b.*");
  private static final Pattern ZONED_TIME = Pattern.compile("(?i)time(\\(\\d\\))? with time zone");

  /** What H2 reports for a number whose precision was not given. */
  private static final int NO_PRECISION = 100_000;

  private final String packageName;
  private final Choices choices;
  private final boolean h2;
  private final Scope classes;
  private final Renames renames;
  private final Findings findings;
  private final Map<SqlType.EnumType, Enumeration> enumerations = new LinkedHashMap<>();
  private final Set<Choices.TypeChoice> used = new HashSet<>();
  private final Set<String> seen = new TreeSet<>();
  private final List<String> possibleBinaries = new ArrayList<>();

  ColumnTypes(
      String packageName,
      Choices choices,
      boolean h2,
      Scope classes,
      Renames renames,
      Findings findings) {
    this.packageName = packageName;
    this.choices = choices;
    this.h2 = h2;
    this.classes = classes;
    this.renames = renames;
    this.findings = findings;
  }

  List<Enumeration> enumerations() {
    return List.copyOf(enumerations.values());
  }

  void requireAllUsed() {
    choices.types.stream()
        .filter(choice -> !used.contains(choice))
        .forEach(
            choice ->
                findings.fault(
                    "The type that is chosen for '%s' matches no column. Correct the pattern, or remove it.%s"
                        .formatted(
                            choice.glob().text(),
                            choice.bySqlType()
                                ? " The columns have the types " + String.join(", ", seen) + "."
                                : "")));
    Choices.unmatched(choices.binaries, possibleBinaries)
        .forEach(
            text ->
                findings.fault(
                    "The binary '%s' matches no column of bytes that is outside a primary key and has no chosen type. Correct the pattern, or remove it."
                        .formatted(text)));
  }

  /** The attribute of a column, unless no Java type can hold it. */
  Optional<Attribute> attribute(MappedTable table, ColumnInfo column) {
    if (h2 && BEYOND_H2.matcher(column.typeName()).matches()) {
      findings.note(
          "%s.%s is left out, as Sluice cannot read H2's %s."
              .formatted(table.info().name(), column.name(), column.typeName()));
      return Optional.empty();
    }
    List<String> names = Choices.names(table.info(), column.name());
    Attribute attribute =
        new Attribute(Words.property(column.name()), column.name(), natural(column));
    attribute.required = column.required() && !table.info().view();
    attribute.computed = column.expression();
    attribute.comment = column.comment();
    ColumnType type = column.type();
    Choices.TypeChoice choice = choice(names, column.typeName());
    if (choice != null) {
      apply(choice, attribute);
    } else if (type != null && type.sqlType().enumType() != null) {
      enumerate(table, column, attribute, type.sqlType().enumType());
    } else if (attribute.form.sqlType().equals(SqlType.of(Kind.BYTES))
        && !table.info().primaryKey().contains(column.name())) {
      possibleBinaries.addAll(names);
      if (Choices.matches(choices.binaries, names)) {
        attribute.form = ValueForm.of(Binary.class);
      }
    }
    if (type != null
        && !table.info().view()
        && attribute.converter == null
        && attribute.form.kind() == type.sqlType().kind()) {
      attribute.length = type.length();
      if (type.precision() < NO_PRECISION
          && type.scale() >= 0
          && type.scale() <= type.precision()) {
        attribute.precision = type.precision();
        attribute.scale = type.scale();
      }
      attribute.defaultSql = column.generated() ? null : column.defaultSql();
    }
    return Optional.of(attribute);
  }

  private ValueForm natural(ColumnInfo column) {
    ColumnType type = column.type();
    String spelled = column.typeName();
    ValueForm text = ValueForm.of(String.class);
    if (type == null) {
      return ZONED_TIME.matcher(spelled).matches()
          ? ValueForm.of(OffsetTime.class)
          : spelled.equals("money")
              ? ValueForm.of(BigDecimal.class)
              : ARRAY.matcher(spelled).matches() && !spelled.equals("box[]")
                  ? text.in(List.class)
                  : text;
    }
    Kind kind = type.sqlType().kind();
    boolean array = type.sqlType().array();
    if (kind == Kind.DURATION && IN_MONTHS.matcher(spelled).matches()) {
      return h2 || array ? text : ValueForm.of(Period.class);
    } else if (kind == Kind.JSON) {
      return array ? text.in(List.class) : ValueForm.JSON;
    }
    ValueForm single = ValueForm.of(kind == Kind.BLOB ? byte[].class : kind.javaType());
    return array ? single.in(List.class) : single;
  }

  /** A choice by column goes before one by SQL type, which may leave out the sizes. */
  private Choices.@Nullable TypeChoice choice(List<String> names, String sqlType) {
    List<String> spellings = SqlSpellings.of(sqlType);
    seen.add(SqlSpellings.withoutSizes(sqlType));
    List<Choices.TypeChoice> matching =
        choices.types.stream()
            .filter(each -> each.glob().matches(each.bySqlType() ? spellings : names))
            .sorted(Comparator.comparing(Choices.TypeChoice::bySqlType))
            .toList();
    used.addAll(matching);
    return matching.isEmpty() ? null : matching.get(0);
  }

  private void apply(Choices.TypeChoice choice, Attribute attribute) {
    String converter = choice.converter();
    attribute.converter =
        converter == null ? null : TypeNames.className(converter, packageName).orElse(null);
    TypeName type =
        TypeNames.parse(choice.javaType(), packageName, Map.of()).map(TypeName::box).orElse(null);
    if (type == null || (converter != null && attribute.converter == null)) {
      findings.fault(
          "The type or converter that is chosen for '%s' is no Java name. Spell it as in com.acme.Money."
              .formatted(choice.glob().text()));
      return;
    }
    if (isUnknown(choice.javaType(), type)) {
      findings.fault(
          "The type %s that is chosen for '%s' is not known. Correct it, or give a class of your own with its package."
              .formatted(choice.javaType(), choice.glob().text()));
    }
    SqlType stored = attribute.form.sqlType();
    attribute.form =
        ValueForm.builtIn(choice.javaType())
            .filter(builtIn -> converter == null && stored.kind() != Kind.JSON)
            .orElse(new ValueForm(type, stored, null));
  }

  /** The user's classes cannot be seen from here, so only a package tells one from a slip. */
  private boolean isUnknown(String spelled, TypeName type) {
    if (type instanceof ClassName name && name.packageName().startsWith("java.")) {
      try {
        Class.forName(name.reflectionName(), false, ClassLoader.getPlatformClassLoader());
      } catch (ClassNotFoundException e) {
        return true;
      }
    }
    return !TypeNames.parse(spelled, "", Map.of())
        .equals(TypeNames.parse(spelled, packageName, Map.of()));
  }

  /** H2's enum types have no name, so each takes that of its column. */
  private void enumerate(
      MappedTable table, ColumnInfo column, Attribute attribute, SqlType.EnumType type) {
    String name = h2 ? Words.snake(table.entity().name) + "_" + column.name() : type.name();
    Enumeration enumeration =
        enumerations.computeIfAbsent(new SqlType.EnumType(name, type.labels()), this::enumeration);
    ValueForm form = ValueForm.of(enumeration);
    attribute.form = attribute.form.sqlType().array() ? form.in(List.class) : form;
    // The annotation cannot name a type in another schema, and a column takes the text without it.
    if (h2 || column.typeName().replace("\"", "").replace("[]", "").equals(name)) {
      attribute.nativeEnum =
          h2 || name.equals(Words.snake(enumeration.type().simpleName())) ? "" : name;
    }
  }

  private Enumeration enumeration(SqlType.EnumType type) {
    String plain = Words.className(type.name());
    String name =
        renames
            .claim(List.of(type.name()), classes, Scope::isClassName)
            .orElseGet(() -> classes.claim(plain, plain + "Type"));
    Scope constants = Scope.exact();
    return new Enumeration(
        ClassName.get(packageName, name),
        ValueForm.of(String.class),
        0,
        type.labels().stream()
            .map(
                label ->
                    new Enumeration.Option(
                        constants.claim(Words.constant(label)), label, null, null))
            .toList(),
        null);
  }
}
