package dev.sluice.graph.internal.plan;

import dev.sluice.mapping.Binary;
import dev.sluice.mapping.Model;
import dev.sluice.mapping.Property;
import dev.sluice.mapping.Relation;
import dev.sluice.table.rows.Keys;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The rows and links that one write is about, each of them once. */
public final class Changes {
  private final List<RowChange> rows = new ArrayList<>();
  private final Map<Object, RowChange> byKey = new HashMap<>();
  private final Set<Object> links = new HashSet<>();
  final Set<Relation> heeded = new LinkedHashSet<>();

  /** What tells a row from all others, given the values of its primary key. */
  public static Object identity(Model<?> model, @Nullable Object[] key) {
    return List.of(model.root(), Keys.of(key));
  }

  public List<RowChange> rows() {
    return rows;
  }

  public RowChange add(RowChange row) {
    List<Property> key = row.model.key();
    rows.add(row);
    if (!row.isNew() || row.knows(key)) {
      byKey.putIfAbsent(identity(row.model, row.isNew() ? row.wanted(key) : row.stored(key)), row);
    }
    return row;
  }

  public @Nullable RowChange find(Model<?> model, @Nullable Object[] key) {
    return byKey.get(identity(model, key));
  }

  /** The row of an object that was read from the database. */
  public RowChange of(Model<?> model, Object stored) {
    RowChange known = find(model, Keys.values(model.key(), stored));
    return known != null && !known.isNew() ? known : add(RowChange.of(model, stored));
  }

  /** Has a relation's keys order the writes, even if no row of its owner's class is written. */
  public void heed(Relation relation) {
    heeded.add(relation);
  }

  /** Takes out the rows that were deleted before they were inserted, and gives them. */
  public List<RowChange> withdrawNewAndDeleted() {
    Predicate<RowChange> withdrawn = row -> row.isNew() && row.isDeleted();
    List<RowChange> found = rows.stream().filter(withdrawn).toList();
    rows.removeIf(withdrawn);
    rows.forEach(row -> row.references.removeIf(reference -> withdrawn.test(reference.target())));
    return found;
  }

  /** Whether some content comes from a stream, which can be read only once. */
  public boolean hasStreamedContent() {
    return rows.stream()
        .flatMap(row -> row.after == null ? Stream.empty() : Stream.of(row.after))
        .anyMatch(value -> value instanceof Binary content && content.length() < 0);
  }

  /** Adds a row to a link table; with {@code ifAbsent}, it may be there already. */
  public void link(Relation relation, RowChange owner, RowChange target, boolean ifAbsent) {
    Relation.Link link = relation.link().orElseThrow();
    heed(relation);
    if (isFirst(link, true, end(owner, relation.ownKey()), end(target, relation.targetKey()))) {
      RowChange row = new RowChange(link.model(), new Object[link.model().key().size()]);
      row.refer(link.from(), owner, relation.ownKey());
      row.refer(link.to(), target, relation.targetKey());
      row.ifAbsent = ifAbsent;
      row.rank = Integer.MAX_VALUE - 1;
      rows.add(row);
    }
  }

  /** Removes a row of a link table. */
  public void unlink(Relation relation, Object stored) {
    Relation.Link link = relation.link().orElseThrow();
    heed(relation);
    if (isFirst(link, false, Keys.in(link.from(), stored), Keys.in(link.to(), stored))) {
      RowChange row = RowChange.of(link.model(), stored);
      row.delete();
      rows.add(row);
    }
  }

  /** By what each of its columns holds, so that both directions of a relation meet. */
  private boolean isFirst(Relation.Link link, boolean added, Object from, Object to) {
    return links.add(
        List.of(
            link.model().table(),
            added,
            Map.of(link.from().get(0).name(), from, link.to().get(0).name(), to)));
  }

  private static Object end(RowChange row, List<Property> key) {
    return row.knows(key) ? Keys.of(row.wanted(key)) : row;
  }
}
