package dev.sluice.mapping.internal.model;

import static dev.sluice.mapping.internal.Internals.ACCESS;

import dev.sluice.error.MappingException;
import dev.sluice.error.SluiceException;
import dev.sluice.mapping.ColumnSpec;
import dev.sluice.mapping.ColumnType;
import dev.sluice.mapping.Kind;
import dev.sluice.mapping.Model;
import dev.sluice.mapping.Property;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;

/** What the properties of a model must satisfy, alone and together. */
public final class ModelRules {
  private static final Set<Kind> COUNTERS = EnumSet.of(Kind.SMALLINT, Kind.INTEGER, Kind.BIGINT);
  private static final Set<Kind> TIMESTAMPS = EnumSet.of(Kind.INSTANT, Kind.DATE_TIME);

  private static final Set<Kind> NEED_SQL_DEFAULTS =
      EnumSet.of(Kind.JSON, Kind.DURATION, Kind.BYTES, Kind.BLOB);

  private final List<String> faults = new ArrayList<>();

  private ModelRules() {}

  static List<String> faults(
      List<Property> properties, List<Property> key, List<Model.Indexed> indexes) {
    ModelRules rules = new ModelRules();

    rules.require(
        indexes.stream().noneMatch(index -> index.properties().isEmpty()),
        "An index covers no property.");
    List<Property> versions =
        properties.stream().filter(each -> each.role() == Property.Role.VERSION).toList();
    rules.require(versions.size() < 2, versions + " are all marked as the version. Keep one.");
    Map<String, Property> byColumn = new HashMap<>();
    for (Property property : properties) {
      String column = property.column().name();
      Property other = byColumn.putIfAbsent(column, property);
      rules.require(
          other == null,
          "%s and %s both map to column %s. Rename one with @Column."
              .formatted(other, property, column));
      rules.check(property);
      rules.checkDefault(property);
      rules.checkTraits(property, key);
    }
    key.forEach(rules::checkKey);
    rules.require(
        key.stream()
                .filter(
                    part -> ACCESS.partsOf(part).traits().contains(PropertyParts.Trait.GENERATED))
                .count()
            < 2,
        "Several parts of the key are marked as generated. Keep one.");
    return rules.faults;
  }

  public static void requireNone(Class<?> type, List<String> faults) {
    if (!faults.isEmpty()) {
      throw new MappingException(
          type.getSimpleName() + " cannot be mapped:\n  - " + String.join("\n  - ", faults));
    }
  }

  /** Whether null can stand for a value that the database is to generate. */
  public static boolean canBeGenerated(Property part) {
    return !part.declaredType().isPrimitive()
        && (COUNTERS.contains(part.type().kind()) || part.type().kind() == Kind.UUID);
  }

  /** Whether it is an integer key of a framework for which 0 stands for a key to be generated. */
  public static boolean isMarkedCounter(Property part) {
    return COUNTERS.contains(part.type().kind())
        && ACCESS.partsOf(part).traits().contains(PropertyParts.Trait.MARKED_KEY);
  }

  private void checkTraits(Property property, List<Property> key) {
    Set<PropertyParts.Trait> traits = ACCESS.partsOf(property).traits();
    require(
        !traits.contains(PropertyParts.Trait.DEFAULT_WHEN_NULL)
            || (!property.declaredType().isPrimitive() && property.role() == Property.Role.PLAIN),
        property
            + " takes its default when null, so it cannot be primitive, a version, a timestamp or computed.");
    require(
        !traits.contains(PropertyParts.Trait.GENERATED)
            || (key.contains(property) && canBeGenerated(property)),
        property + " is generated, so it must be in the key, and a Short, Integer, Long or UUID.");
  }

  private void check(Property property) {
    ColumnType column = property.column().type();
    Kind kind = property.type().kind();
    boolean single = !property.type().array();
    Property.Role role = property.role();
    require(!property.column().name().isEmpty(), property + " has an empty column name.");
    require(
        role != Property.Role.VERSION || (single && COUNTERS.contains(kind)),
        property + " is the version, so it must be a short, int or long, or its box.");
    require(
        (role != Property.Role.CREATED && role != Property.Role.UPDATED)
            || property.isAuthor()
            || (single && TIMESTAMPS.contains(kind)),
        property + " is a timestamp, so it must be an Instant, OffsetDateTime or LocalDateTime.");
    require(
        column.length() == 0 || (column.length() > 0 && kind == Kind.TEXT),
        property + " has a length, which must be positive and suits only text.");
    require(
        column.precision() == 0 || kind == Kind.DECIMAL,
        property + " has a precision, which suits only BigDecimal and BigInteger.");
    require(
        column.scale() >= 0 && column.scale() <= column.precision(),
        property + " needs a precision that is at least its scale.");
  }

  private void checkDefault(Property property) {
    ColumnSpec column = property.column();
    String value = column.defaultValue();
    require(
        Stream.of(value, column.defaultSql(), column.expression()).filter(Objects::nonNull).count()
            < 2,
        property + " has more than one of a default value, a default in SQL and an expression.");
    if (value == null) {
      return;
    }
    require(
        !property.type().array() && !NEED_SQL_DEFAULTS.contains(property.type().kind()),
        property + " is of a type whose default must be given as defaultSql.");
    try {
      property.load(property.type().kind().parse(value));
    } catch (SluiceException e) {
      faults.add(
          property
              + " has a default that is not a valid "
              + property.valueType().javaType().getSimpleName()
              + ".");
    }
  }

  private void checkKey(Property part) {
    require(
        part.role() == Property.Role.PLAIN || part.role() == Property.Role.CREATED,
        part
            + " is in the key, so it cannot also be a version, an update time or computed. A null key is generated without any mark.");
    require(
        !part.type().array() && !part.isBinary() && part.type().kind() != Kind.JSON,
        part + " is in the key, which an array, Binary or JSON cannot be.");
  }

  private void require(boolean holds, String fault) {
    if (!holds) {
      faults.add(fault);
    }
  }
}
