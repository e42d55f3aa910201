package dev.sluice.conformance;

import static dev.sluice.conformance.Fixture.await;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.Database;
import dev.sluice.conformance.GraphEdit.Step;
import dev.sluice.conformance.GraphModel.Pair;
import dev.sluice.conformance.GraphModel.Row;
import dev.sluice.graph.UnitOfWork;
import dev.sluice.mapping.Getter;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import reactor.core.publisher.Mono;

/** Generates an edit, and takes its steps one by one in a unit of work. */
final class GraphUnitCalls {
  private final Database db;
  private final UnitOfWork work;
  private final GraphFamily family;
  private final GraphDice dice;
  private final GraphEdit edit;
  private final Map<Integer, Object> objects = new HashMap<>();
  private final Map<Integer, GraphTable> tables = new HashMap<>();

  /** The rows that have been given a parent. Setting a foreign key by hand is for the others. */
  private final Set<Integer> pointed = new HashSet<>();

  private final List<String> log = new ArrayList<>();

  /** Each instance makes one call, in a unit that may have been saved before. */
  GraphUnitCalls(
      Database db, UnitOfWork work, GraphModel model, GraphFamily family, GraphDice dice) {
    this.db = db;
    this.work = work;
    this.family = family;
    this.dice = dice;
    this.edit = new GraphEdit(model);
    model.rows.forEach((tag, row) -> tables.put(tag, row.table));
  }

  GraphCall save() {
    GraphEditor editor = new GraphEditor(edit, dice, row -> true);
    for (int left =
            edit.before.rows.size() < GraphEditor.CROWDED && dice.oneIn(2) ? 1 + dice.below(2) : 0;
        left > 0;
        left--) {
      editor.add(GraphTable.FIRM);
    }
    editor.editAtRandom(each -> true);
    edit.raiseVersions(List.of());
    return new GraphCall(
        edit,
        () -> "saveAll after " + String.join("; ", log),
        this::write,
        edit.swapsRequiredCodes());
  }

  private Runnable write() {
    List<Step> steps = new ArrayList<>(edit.steps);
    Stream.concat(
            steps.stream().flatMap(GraphUnitCalls::mentioned),
            edit.before.rows.keySet().stream().filter(tag -> dice.oneIn(16)))
        .filter(edit.before::has)
        .distinct()
        .map(edit.before::row)
        .toList()
        .forEach(this::read);
    for (int i = 1; i < steps.size(); i++) {
      // A child may be linked elsewhere even after its owner was deleted.
      if (steps.get(i) instanceof GraphEdit.Delete delete
          && steps.get(i - 1) instanceof GraphEdit.Point point
          && point.tie().owns()
          && point.to() != null
          && !delete.taken().contains(point.tag())
          && dice.oneIn(2)) {
        Collections.swap(steps, i - 1, i);
      }
    }
    steps.forEach(this::take);
    assertHidesChildrenOfTheDeleted();
    await(work.saveAll());
    return this::assertInStep;
  }

  private static Stream<Integer> mentioned(Step step) {
    if (step instanceof GraphEdit.Change change) {
      return Stream.of(change.tag());
    } else if (step instanceof GraphEdit.Point point) {
      return Stream.of(point.tag(), point.to() == null ? point.from() : point.to());
    } else if (step instanceof GraphEdit.Link link) {
      return Stream.of(link.pair().owner(), link.pair().target());
    }
    return step instanceof GraphEdit.Delete delete ? Stream.of(delete.tag()) : Stream.empty();
  }

  /** Holds a row, with one of its relations loaded or with none. */
  private void read(Row row) {
    Map<String, List<Integer>> relations = new TreeMap<>();
    GraphTie.below(row.table)
        .forEach(
            tie ->
                relations.put(
                    tie.down,
                    edit.before.children(row.tag, tie).stream().map(child -> child.tag).toList()));
    GraphPairing.of(row.table)
        .forEach(pairing -> relations.put(pairing.relation, edit.before.targets(row.tag, pairing)));
    row.ties().stream()
        .filter(tie -> tie.up != null)
        .forEach(tie -> relations.put(tie.up, Stream.ofNullable(row.parents.get(tie)).toList()));
    String relation = dice.oneIn(2) ? dice.pick(List.copyOf(relations.keySet())) : null;
    Object key = key(row);
    log.add(
        "read #" + row.tag + " by '" + key + "'" + (relation == null ? "" : " with " + relation));
    if (relation == null) {
      objects.put(row.tag, await(work.find(family.type(row.table), key)));
    } else {
      Object read = await(family.store(db, row.table).with(relation).find(key));
      assertThat(family.related(read, relation))
          .as("the loaded " + relation)
          .map(family::tag)
          .containsExactlyInAnyOrderElementsOf(relations.get(relation));
      objects.put(row.tag, await(work.attach(Mono.just(read)).single()));
    }
    assertThat(objects.get(row.tag)).as("the object of #" + row.tag).isNotNull();
  }

  private void take(Step step) {
    if (step instanceof GraphEdit.Add add) {
      log.add("add #" + add.row().tag);
      work.add(build(add));
    } else if (step instanceof GraphEdit.Change change) {
      Map<String, Object> values = new HashMap<>(Map.of("note", change.note()));
      values.put("code", change.code());
      set(change.tag(), values);
    } else if (step instanceof GraphEdit.Point point) {
      point(point);
    } else if (step instanceof GraphEdit.Link link) {
      Pair pair = link.pair();
      if (pair.pairing().back != null && dice.oneIn(2)) {
        relate(pair.target(), pair.pairing().back, pair.owner(), link.linked());
      } else {
        relate(pair.owner(), pair.pairing().relation, pair.target(), link.linked());
      }
    } else if (step instanceof GraphEdit.Delete delete) {
      log.add("delete #" + delete.tag());
      work.delete(objects.get(delete.tag()));
    }
  }

  private Object build(GraphEdit.Add add) {
    Row row = add.row();
    Map<String, Object> values = GraphModel.ownValues(row);
    for (GraphTie tie : GraphTie.below(row.table)) {
      List<Object> children =
          add.owned().stream()
              .filter(child -> child.row().parents.containsKey(tie))
              .map(this::build)
              .collect(Collectors.toCollection(ArrayList::new));
      if (!children.isEmpty()) {
        values.put(tie.down, tie.isToOne() ? children.get(0) : children);
      }
    }
    tables.put(row.tag, row.table);
    pointed.add(row.tag);
    objects.put(row.tag, family.make(row, values));
    return objects.get(row.tag);
  }

  private void point(GraphEdit.Point point) {
    GraphTie tie = point.tie();
    Integer parent = point.to() == null ? point.from() : point.to();
    if (parent == null) {
      return;
    }
    if (pointed.add(point.tag())
        && edit.before.has(parent)
        && (!tie.isText() || edit.after.has(parent))
        && dice.oneIn(4)) {
      Map<String, Object> values = edit.before.foreignKey(tie, point.to());
      values.replaceAll((name, key) -> dice.spell(edit.before.row(parent), key));
      set(point.tag(), values);
    } else if (tie.up == null || (tie.down != null && dice.oneIn(2))) {
      relate(parent, tie.down, point.tag(), point.to() != null);
    } else {
      relate(point.tag(), tie.up, parent, point.to() != null);
    }
  }

  private void relate(int owner, String relation, int target, boolean linked) {
    log.add((linked ? "link #" : "unlink #") + owner + " " + relation + " #" + target);
    Getter<Object, ?> getter = family.getter(tables.get(owner), relation);
    if (linked) {
      work.link(objects.get(owner), getter, objects.get(target));
    } else {
      work.unlink(objects.get(owner), getter, objects.get(target));
    }
  }

  private void set(int tag, Map<String, Object> values) {
    log.add("set #" + tag + " " + values);
    Object current = work.current(objects.get(tag));
    Object changed = family.with(current, values);
    if (!family.isMutable()) {
      work.replace(current, changed);
    }
  }

  private void assertHidesChildrenOfTheDeleted() {
    Set<Integer> held = held().map(family::tag).collect(Collectors.toSet());
    for (Step step : edit.steps) {
      if (step instanceof GraphEdit.Delete delete) {
        assertThat(delete.taken())
            .as("what is held of the deleted #%d and its children", delete.tag())
            .filteredOn(
                tag ->
                    tag == delete.tag()
                        || (!pointed.contains(tag)
                            && isPlainlyOwned(edit.before.row(tag), delete.tag())))
            .noneMatch(held::contains);
      }
    }
  }

  /**
   * A foreign key that may be spelled otherwise than its parent's key takes the database to match.
   */
  private static boolean isPlainlyOwned(Row row, int owner) {
    return Objects.equals(row.owner(), owner) && !row.parents.containsKey(GraphTie.PIECES);
  }

  private void assertInStep() {
    List<Object> held = held().toList();
    for (Object object : held) {
      GraphCall.assertAgrees(family, object, edit.after);
      assertThat(work.isDirty(object)).as("whether #%d is dirty", family.tag(object)).isFalse();
    }
    assertThat(held)
        .as("what is held")
        .map(family::tag)
        .doesNotHaveDuplicates()
        .containsAll(objects.keySet().stream().filter(edit.after::has).toList());
    Row gone = dice.pick(edit.before.where(row -> !edit.after.has(row.tag)));
    if (gone != null) {
      assertThat(await(work.find(family.type(gone.table), key(gone))))
          .as("the deleted #" + gone.tag)
          .isNull();
    }
  }

  private Stream<Object> held() {
    return Stream.of(GraphTable.values()).flatMap(table -> work.held(family.type(table)).stream());
  }

  private Object key(Row row) {
    return row.table == GraphTable.LINE
        ? new GraphFamily.LineKey((Long) edit.before.row(row.owner()).id, (Long) row.id)
        : dice.spell(row, row.id);
  }
}
