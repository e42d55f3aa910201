package dev.sluice.conformance;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.Database;
import dev.sluice.mapping.Mapping;
import dev.sluice.mapping.Property;
import dev.sluice.mapping.PropertyOptions;
import dev.sluice.schema.Migration;
import io.r2dbc.pool.ConnectionPool;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/**
 * Migrates between seeded random schemas. Several properties can stand for one column, in other
 * types.
 */
abstract class MigrationTests extends Fixture {
  record Holder(
      Long id,
      Short asShort,
      Integer asInt,
      Long asLong,
      BigDecimal asDecimal,
      String text,
      Float asFloat,
      Double asDouble,
      Boolean flag,
      LocalDate day,
      List<Held> held) {}

  record Held(Long id, Long holderId) {}

  private static final Holder ROW =
      new Holder(
          1L,
          (short) 7,
          7,
          7L,
          BigDecimal.valueOf(7),
          "abc",
          0.5f,
          0.5,
          true,
          LocalDate.EPOCH,
          null);
  private static final Map<String, List<String>> COLUMNS =
      new TreeMap<>(
          Map.of(
              "number",
              List.of("asShort", "asInt", "asLong", "asDecimal"),
              "Text",
              List.of("text"),
              "ratio",
              List.of("asFloat", "asDouble"),
              "select",
              List.of("flag"),
              "día",
              List.of("day")));
  private static final Map<String, List<String>> DEFAULTS =
      Map.of(
          "number",
          List.of("0", "-3"),
          "Text",
          List.of("", "a';b"),
          "ratio",
          List.of("0.25", "-1"),
          "select",
          List.of("true", "false"),
          "día",
          List.of("2024-02-29", "1999-01-01"));

  MigrationTests(Backend backend) {
    super(backend);
  }

  @Test
  @Tag("long")
  void afterAnyMigrationThePlanIsEmptyAndTheRowsSurvive() {
    Random random = new Random(2024);
    ConnectionPool shared = pool(1);
    for (int pair = 0; pair < 25; pair++) {
      Database before = builder().mapping(mapping(random, Set.of())).of(shared);
      await(
          before
              .schema()
              .create(Holder.class, Held.class)
              .then(before.store(Holder.class).insert(ROW))
              .then(before.store(Held.class).insert(new Held(1L, 1L))));
      assertThat(await(before.schema().plan(Holder.class, Held.class)).script())
          .as("after create %d", pair)
          .isEmpty();

      Set<String> kept =
          before.mappings().model(Holder.class).properties().stream()
              .map(property -> property.column().name())
              .collect(Collectors.toSet());
      Database after = builder().mapping(mapping(random, kept)).of(shared);
      Migration applied = await(after.schema().migrateAllowingLoss(Held.class, Holder.class));
      assertThat(await(after.schema().plan(Holder.class, Held.class)).script())
          .as("after\n%s", applied.script())
          .isEmpty();

      Holder row =
          await(
              after
                  .schema()
                  .validate(Holder.class, Held.class)
                  .then(after.store(Holder.class).query().one()));
      for (Property property : after.mappings().model(Holder.class).properties()) {
        if (kept.contains(property.column().name())) {
          assertThat(String.valueOf(property.valueIn(row)).replaceFirst("\\.0+$", ""))
              .as("%s after\n%s", property, applied.script())
              .isEqualTo(String.valueOf(property.valueIn(ROW)));
        }
      }
      assertThat(await(after.store(Held.class).query().count())).isOne();
      await(after.schema().drop(Holder.class, Held.class));
    }
  }

  /** A column that is new to a table with rows can be required only with a default. */
  private static Mapping<Holder> mapping(Random random, Set<String> existing) {
    Mapping<Holder> mapping = Mapping.of(Holder.class);
    List<String> stored = new ArrayList<>(List.of("id"));
    for (String column : COLUMNS.keySet()) {
      if (random.nextInt(4) == 0) {
        continue;
      }
      String property = oneOf(random, COLUMNS.get(column));
      String defaultValue = random.nextBoolean() ? oneOf(random, DEFAULTS.get(column)) : null;
      boolean required =
          random.nextBoolean()
              && (defaultValue != null || existing.isEmpty() || existing.contains(column));
      int size = oneOf(random, List.of(0, 5, 30));
      mapping =
          mapping.property(
              property,
              options -> {
                options.column(column).length(property.equals("text") ? size : 0);
                if (property.equals("asDecimal") && size > 0) {
                  options.precision(size, 2);
                }
                if (required) {
                  options.required();
                }
                if (defaultValue != null) {
                  options.defaultValue(defaultValue).comment("was " + defaultValue);
                }
              });
      String other = oneOf(random, stored);
      mapping =
          oneOf(
              random,
              List.of(
                  mapping,
                  mapping.index(property),
                  mapping.unique(property),
                  mapping.index(other, property),
                  mapping.unique(property, other)));
      stored.add(property);
    }
    int relation = random.nextInt(3);
    if (relation > 0) {
      stored.add("held");
      mapping =
          mapping.property(
              "held", relation == 1 ? PropertyOptions::hasMany : held -> held.hasMany().notOwned());
    }
    return mapping.only(stored.toArray(String[]::new));
  }

  private static <V> V oneOf(Random random, List<V> values) {
    return values.get(random.nextInt(values.size()));
  }
}
