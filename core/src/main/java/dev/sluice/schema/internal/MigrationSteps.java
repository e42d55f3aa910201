package dev.sluice.schema.internal;

import dev.sluice.schema.Migration;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The steps of a migration as they are found, kept in an order in which each can run. */
final class MigrationSteps {
  enum Phase {
    PREPARE,
    RENAME,
    DROP_FOREIGN_KEY,
    DROP_INDEX,
    DROP_COMPUTED,
    CHANGE,
    ADD_COMPUTED,
    COMMENT,
    DROP_COLUMN,
    ADD_INDEX,
    ADD_FOREIGN_KEY
  }

  /** Something that stands in the way if its query, run before any step, finds a row. */
  record Obstacle(String message, @Nullable String query) {}

  final List<Obstacle> obstacles = new ArrayList<>();
  final List<String> leftAlone = new ArrayList<>();

  private final Map<Phase, Map<String, Migration.Step>> byPhase = new EnumMap<>(Phase.class);

  void safe(Phase phase, String description, String sql) {
    add(phase, description, sql, false);
  }

  /** A statement that is already there is not added again. */
  void add(Phase phase, String description, String sql, boolean lossy) {
    byPhase
        .computeIfAbsent(phase, first -> new LinkedHashMap<>())
        .putIfAbsent(sql, new Migration.Step(description, sql, lossy));
  }

  List<Migration.Step> inOrder() {
    return byPhase.values().stream().flatMap(steps -> steps.values().stream()).toList();
  }
}
