package dev.sluice.graph.internal.tree;

import dev.sluice.graph.internal.GraphTables;
import dev.sluice.graph.internal.plan.Changes;
import dev.sluice.graph.internal.plan.RowChange;
import dev.sluice.mapping.Kind;
import dev.sluice.mapping.Model;
import dev.sluice.mapping.Property;
import dev.sluice.table.rows.Keys;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;

/** Asks the database which row each object of a tree stands for. */
final class RowFinder {
  private final GraphTables tables;
  private final Changes changes;
  private final boolean merging;

  /** The rows that have been read as someone's children, by their key as it is stored. */
  private final Map<Object, Object> read = new HashMap<>();

  /** With {@code merging}, an object without a version takes that of its row. */
  RowFinder(GraphTables tables, Changes changes, boolean merging) {
    this.tables = tables;
    this.changes = changes;
    this.merging = merging;
  }

  void remember(Model<?> model, Object stored) {
    read.put(Changes.identity(model, Keys.values(model.key(), stored)), stored);
  }

  /**
   * Gives its stored row to each object that has none yet, and whose values of the key match one.
   */
  Mono<Void> find(Model<?> model, List<Property> key, List<TreeNode> nodes) {
    return Mono.defer(
        () -> {
          boolean primary = key.equals(model.key());
          List<TreeNode> unknown = new ArrayList<>();
          for (TreeNode node : nodes) {
            if (node.row.isNew() && node.row.knows(key)) {
              Object known =
                  primary ? read.get(Changes.identity(model, node.row.wanted(key))) : null;
              if (known == null) {
                unknown.add(node);
              } else {
                match(model, node, known, true);
              }
            }
          }
          return unknown.isEmpty()
              ? Mono.empty()
              : tables
                  .lookup(model, key, unknown.stream().map(node -> node.row.wanted(key)).toList())
                  .doOnNext(found -> matchEach(model, unknown, found, primary))
                  .then();
        });
  }

  /**
   * Gives each of some values of a key as the row that they match has it, for comparing in Java.
   */
  Mono<Function<@Nullable Object[], Object>> spellings(
      Model<?> model, List<Property> key, List<@Nullable Object[]> values) {
    boolean hasText = key.stream().anyMatch(part -> part.type().kind() == Kind.TEXT);
    return tables
        .lookup(model, key, hasText ? values : List.of())
        .map(
            found -> {
              Map<Object, Object> stored = new HashMap<>();
              for (int i = 0; i < found.size(); i++) {
                for (Object row : found.get(i)) {
                  stored.put(Keys.of(values.get(i)), Keys.in(key, row));
                }
              }
              return given -> stored.getOrDefault(Keys.of(given), Keys.of(given));
            });
  }

  private void matchEach(
      Model<?> model, List<TreeNode> nodes, List<List<Object>> found, boolean byPrimaryKey) {
    for (int i = 0; i < found.size(); i++) {
      TreeNode node = nodes.get(i);
      found.get(i).stream()
          .filter(stored -> byPrimaryKey || node.row.couldBe(stored))
          .findFirst()
          .ifPresent(stored -> match(model, node, stored, byPrimaryKey));
    }
  }

  /** Of several objects for one row, the last that differs from it counts. */
  private void match(Model<?> model, TreeNode node, Object stored, boolean byPrimaryKey) {
    RowChange row = changes.of(model, stored);
    RowChange given = node.row.storedAs(row.stored(row.model.properties()));
    List<Property> version = model.version().stream().toList();
    if (!byPrimaryKey) {
      given.set(model.key(), row.stored(model.key()));
    }
    if ((merging || !node.givesValues) && !given.knows(version)) {
      given.set(version, row.stored(version));
    }
    if (!node.givesValues) {
      row.set(version, row.inTree ? row.wanted(version) : given.wanted(version));
    } else if (!row.inTree || given.changes(row.model.properties())) {
      row.become(given);
    }
    row.inTree |= node.givesValues;
    node.row = row;
  }
}
