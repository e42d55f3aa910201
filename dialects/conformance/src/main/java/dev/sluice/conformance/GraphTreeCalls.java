package dev.sluice.conformance;

import static dev.sluice.conformance.Fixture.await;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.Database;
import dev.sluice.Store;
import dev.sluice.conformance.GraphModel.Row;
import dev.sluice.query.Field;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/**
 * Generates calls of {@code insertTree}, {@code updateTree}, {@code deleteTree}, merges and their
 * kin.
 */
final class GraphTreeCalls {
  private static final List<GraphTable> ROOTS =
      List.of(
          GraphTable.FIRM,
          GraphTable.FIRM,
          GraphTable.FIRM,
          GraphTable.FIRM,
          GraphTable.FIRM,
          GraphTable.FOLDER,
          GraphTable.FOLDER,
          GraphTable.BIN,
          GraphTable.CLERK);

  private final GraphEdit edit;
  private final GraphFamily family;
  private final GraphDice dice;
  private final GraphTable table;
  private final Store<Object, Object> store;
  private final List<Integer> roots = new ArrayList<>();
  private final GraphReach reach;
  private final GraphEditor editor;

  /** Each instance makes one call, or gives null if it finds none that suits the model. */
  GraphTreeCalls(Database db, GraphModel model, GraphFamily family, GraphDice dice) {
    this.edit = new GraphEdit(model);
    this.family = family;
    this.dice = dice;
    this.table = dice.pick(ROOTS);
    this.store = family.store(db, table);
    this.reach = new GraphReach(edit, roots);
    this.editor = new GraphEditor(edit, dice, row -> reach.covers(row.tag));
  }

  GraphCall insert() {
    addRoots(1 + dice.below(2));
    editor.editAtRandom(
        each ->
            reach.canSayAll()
                && each.after.where(row -> reach.covers(row.tag) && !row.isNew()).isEmpty());
    List<Object> trees = trees(row -> false, false);
    edit.raiseVersions(List.of());
    return trees.size() == 1 && dice.oneIn(2)
        ? one("insertTree", trees, store::insertTree)
        : many("insertTrees", trees, store::insertTrees, false);
  }

  GraphCall update() {
    if (!pickRoots()) {
      return null;
    }
    editor.editAtRandom(each -> reach.canSayAll());
    return roots.size() == 1 && dice.oneIn(2)
        ? updateOne()
        : inChunks("updateTrees", row -> false, store::updateTrees);
  }

  GraphCall merge() {
    pickRoots();
    addRoots(roots.isEmpty() ? 1 : dice.below(2));
    // A new object without a key would be taken for the row that has its code.
    editor.editAtRandom(
        each ->
            reach.canSayAll()
                && each.after
                    .where(row -> row.id == null && each.formerHolder(row) != null)
                    .isEmpty());
    boolean byCode =
        dice.oneIn(2)
            && roots.stream()
                .map(edit.after::row)
                .allMatch(
                    root ->
                        root.isNew()
                            ? root.code != null && edit.formerHolder(root) == null
                            : canBeMatched(root));
    Set<Integer> keyless =
        edit
            .after
            .where(
                row ->
                    roots.contains(row.tag)
                        ? byCode && !row.isNew()
                        : dice.oneIn(2) && canBeMatched(row))
            .stream()
            .map(row -> row.tag)
            .collect(Collectors.toSet());
    return inChunks(
        byCode ? "mergeTreesBy code" : "mergeTrees",
        row -> keyless.contains(row.tag),
        trees ->
            byCode
                ? store.mergeTreesBy(List.of(Field.named("code")), trees)
                : store.mergeTrees(trees));
  }

  GraphCall delete() {
    if (!pickRoots()) {
      return null;
    }
    GraphObjects objects = new GraphObjects(reach, family, dice, row -> false);
    List<Object> given = new ArrayList<>();
    for (int root : roots) {
      // Only the key and the version count, so the rest may be another row's.
      Row other = dice.pick(edit.before.where(row -> row.table == table));
      given.add(
          family.with(objects.alone(edit.before, edit.before.row(root)), Map.of("tag", other.tag)));
    }
    roots.forEach(edit.after::delete);
    edit.steps.add(new GraphEdit.Delete(roots.get(0), roots));
    boolean isReferredTo =
        edit.after.rows.keySet().stream()
            .map(edit.before::row)
            .anyMatch(
                old ->
                    old.parents.entrySet().stream()
                        .anyMatch(
                            parent ->
                                parent.getKey().down == null
                                    && !edit.after.has(parent.getValue())));
    if (isReferredTo) {
      return null;
    }
    edit.raiseVersions(List.of());
    return given.size() == 1 && dice.oneIn(2)
        ? many(
            "deleteTree",
            given,
            all -> all.flatMap(store::deleteTree).filter(found -> found).count(),
            false)
        : many("deleteTrees", given, store::deleteTrees, false);
  }

  private GraphCall updateOne() {
    List<Object> trees = trees(row -> false, true);
    edit.raiseVersions(roots);
    return one("updateTree", trees, store::updateTree);
  }

  /**
   * A root that repeats starts a new chunk, so the first is given again to cut it off from the
   * rest.
   */
  private GraphCall inChunks(
      String name, Predicate<Row> keyless, Function<Flux<Object>, Mono<Long>> write) {
    Row first = edit.after.row(roots.get(0));
    boolean cut =
        roots.size() > 1
            && !first.isNew()
            && table != GraphTable.CLERK
            && reach.canBeCut()
            && !dice.oneIn(3);
    List<Object> trees = trees(keyless, true);
    edit.raiseVersions(roots);
    if (cut) {
      trees.add(1, new GraphObjects(reach, family, dice, keyless).alone(edit.after, first));
      first.version++;
    }
    return many(cut ? name + " in two chunks" : name, trees, write, cut && edit.handsOver());
  }

  private GraphCall one(String name, List<Object> trees, Function<Object, Mono<Object>> write) {
    return new GraphCall(
        edit,
        () -> name + " " + family.describe(trees),
        () -> {
          Object stored = await(write.apply(trees.get(0)));
          return () -> assertAsStored(stored);
        },
        edit.swapsRequiredCodes());
  }

  private GraphCall many(
      String name,
      List<Object> trees,
      Function<Flux<Object>, Mono<Long>> write,
      boolean mayBeRefused) {
    return new GraphCall(
        edit,
        () -> name + " " + family.describe(trees),
        () -> {
          long count = await(write.apply(Flux.fromIterable(trees)));
          return () -> assertThat(count).as("the number of roots").isEqualTo(trees.size());
        },
        mayBeRefused || edit.swapsRequiredCodes());
  }

  private void assertAsStored(Object tree) {
    GraphCall.assertAgrees(family, tree, edit.after);
    GraphTie.below(edit.after.row(family.tag(tree)).table).stream()
        .filter(GraphTie::owns)
        .forEach(tie -> family.related(tree, tie.down).forEach(this::assertAsStored));
  }

  private List<Object> trees(Predicate<Row> keyless, boolean mayRead) {
    GraphObjects objects = new GraphObjects(reach, family, dice, keyless);
    for (int root : roots) {
      if (mayRead && family.isMutable() && edit.before.has(root) && dice.oneIn(3)) {
        objects.startFrom(root, await(store.find(edit.before.row(root).id)));
      }
    }
    return roots.stream()
        .map(root -> objects.tree(edit.after.row(root)))
        .collect(Collectors.toCollection(ArrayList::new));
  }

  /** Whether a merge finds a row by its alternate key. */
  private boolean canBeMatched(Row row) {
    Row old = edit.before.row(row.tag);
    return old != null
        && row.table.generatesKeys()
        && row.code != null
        && row.code.equals(old.code)
        && (row.table != GraphTable.PAYMENT || Objects.equals(row.owner(), old.owner()));
  }

  private boolean pickRoots() {
    int count = 1 + dice.below(4);
    for (Row row : dice.shuffled(edit.before.where(each -> each.table == table))) {
      if (roots.size() < count
          && !reach.covers(row.tag)
          && roots.stream().noneMatch(root -> edit.before.isWithin(root, List.of(row.tag)))) {
        roots.add(row.tag);
      }
    }
    return !roots.isEmpty();
  }

  private void addRoots(int count) {
    for (int i = 0; i < count; i++) {
      roots.add(dice.below(roots.size() + 1), editor.add(table).tag);
    }
  }
}
