package dev.sluice.conformance;

import java.util.Collection;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * What the tables of the generated graphs should hold. Rows know each other by tag, and not by key.
 */
final class GraphModel {
  static final class Row {
    final GraphTable table;
    final int tag;
    final Map<GraphTie, Integer> parents = new EnumMap<>(GraphTie.class);

    /** Null until the database has generated it. */
    Object id;

    String code;
    int note;
    long version;

    /** What a sequence gave the row when it was inserted. No class maps it. */
    Long born;

    /** The row's foreign keys, padded and cased as the database last showed them. */
    String spelling;

    Row(GraphTable table, int tag) {
      this.table = table;
      this.tag = tag;
    }

    boolean isNew() {
      return born == null;
    }

    boolean isCard() {
      return table == GraphTable.PAYMENT && tag % 2 == 1;
    }

    /** The foreign keys that its class has. */
    List<GraphTie> ties() {
      return table == GraphTable.PAYMENT && !isCard()
          ? List.of(GraphTie.PAYMENTS)
          : GraphTie.from(table);
    }

    /** The tag of the one row that owns it, or null. */
    Integer owner() {
      for (Map.Entry<GraphTie, Integer> parent : parents.entrySet()) {
        if (parent.getKey().owns()) {
          return parent.getValue();
        }
      }
      return null;
    }

    boolean differsFrom(Row old) {
      return old == null
          || note != old.note
          || !Objects.equals(code, old.code)
          || !parents.equals(old.parents);
    }

    Row copy() {
      Row copy = new Row(table, tag);
      copy.parents.putAll(parents);
      copy.id = id;
      copy.code = code;
      copy.note = note;
      copy.version = version;
      copy.born = born;
      copy.spelling = spelling;
      return copy;
    }

    @Override
    public String toString() {
      return "#%d %s id=%s code=%s note=%d v%d %s"
          .formatted(tag, table, id, code, note, version, parents);
    }
  }

  /** A row of a link table. */
  record Pair(GraphPairing pairing, int owner, int target) {}

  final Map<Integer, Row> rows = new TreeMap<>();
  final Set<Pair> pairs = new LinkedHashSet<>();

  /** The last number that was used for a tag or a code. */
  int counter;

  GraphModel copy() {
    GraphModel copy = new GraphModel();
    rows.forEach((tag, row) -> copy.rows.put(tag, row.copy()));
    copy.pairs.addAll(pairs);
    copy.counter = counter;
    return copy;
  }

  Row row(Integer tag) {
    return tag == null ? null : rows.get(tag);
  }

  boolean has(Integer tag) {
    return row(tag) != null;
  }

  List<Row> where(Predicate<Row> test) {
    return rows.values().stream().filter(test).toList();
  }

  List<Row> children(int parent, GraphTie tie) {
    return where(row -> row.table == tie.child && Objects.equals(row.parents.get(tie), parent));
  }

  List<Integer> targets(int owner, GraphPairing pairing) {
    return pairs.stream()
        .filter(pair -> pair.pairing == pairing && pair.owner == owner)
        .map(Pair::target)
        .toList();
  }

  /** Whether a row is one of those, or is owned by one at any depth. */
  boolean isWithin(Integer tag, Collection<Integer> tops) {
    return has(tag) && (tops.contains(tag) || isWithin(row(tag).owner(), tops));
  }

  /** Removes a row, all that it owns, and every reference and link to any of them. */
  void delete(int tag) {
    where(row -> isWithin(row.tag, List.of(tag))).forEach(row -> rows.remove(row.tag));
    rows.values().forEach(row -> row.parents.values().removeIf(parent -> !has(parent)));
    pairs.removeIf(pair -> !has(pair.owner) || !has(pair.target));
  }

  /** A row's plain properties and foreign keys. A key that is yet to be generated is null. */
  Map<String, Object> values(Row row) {
    Map<String, Object> values = ownValues(row);
    row.ties().forEach(tie -> values.putAll(foreignKey(tie, row.parents.get(tie))));
    return values;
  }

  /** The properties by which a child refers to that parent, or to none. */
  Map<String, Object> foreignKey(GraphTie tie, Integer parent) {
    Map<String, Object> key =
        !has(parent)
            ? Map.of()
            : tie == GraphTie.REMARKS ? values(row(parent)) : ownValues(row(parent));
    Map<String, Object> values = new LinkedHashMap<>();
    for (int i = 0; i < tie.key().size(); i++) {
      values.put(tie.foreignKey().get(i), key.get(tie.key().get(i)));
    }
    return values;
  }

  static Map<String, Object> ownValues(Row row) {
    Map<String, Object> values = new LinkedHashMap<>();
    values.put("id", row.id);
    values.put("tag", row.tag);
    values.put("code", row.code);
    values.put("note", row.note);
    if (row.table.hasVersion()) {
      values.put("version", row.isNew() ? null : row.version);
    }
    return values;
  }

  @Override
  public String toString() {
    return Stream.concat(rows.values().stream(), pairs.stream())
        .map(each -> "\n  " + each)
        .collect(Collectors.joining());
  }
}
