package dev.sluice.conformance;

import dev.sluice.Database;
import dev.sluice.error.ConstraintException;
import dev.sluice.error.InvalidInputException;
import dev.sluice.graph.UnitOfWork;
import java.util.Objects;
import java.util.stream.Stream;

/**
 * A seeded run of edits that starts from empty tables, which are compared with the model after
 * each.
 */
final class GraphStory {
  static final int LENGTH = 20;

  private final GraphDatabase tables;
  private final Database db;
  private final Database inSmallBatches;
  private final long seed;
  private final GraphDice dice;
  private GraphModel model = new GraphModel();
  private GraphFamily family;

  /** The unit of the last case, if that had one. It is still in step with the tables. */
  private UnitOfWork unit;

  GraphStory(GraphDatabase tables, Database db, Database inSmallBatches, long seed) {
    this.tables = tables;
    this.db = db;
    this.inSmallBatches = inSmallBatches;
    this.seed = seed;
    this.dice = new GraphDice(seed);
  }

  void run() {
    tables.empty();
    for (int number = 1; number <= LENGTH; number++) {
      GraphCall call =
          Stream.generate(this::propose).filter(Objects::nonNull).findFirst().orElseThrow();
      try {
        check(call);
      } catch (RuntimeException | AssertionError e) {
        throw new AssertionError(
            "Case %d of -Dsluice.graphs.seed=%d, with %s: %s\n%s\ncall: %s"
                .formatted(number, seed, family, e, call.edit(), call.name().get()),
            e);
      }
    }
  }

  private void check(GraphCall call) {
    Runnable checkObjects;
    try {
      checkObjects = call.write().get();
    } catch (ConstraintException | InvalidInputException e) {
      if (!call.mayBeRefused()) {
        throw e;
      }
      tables.assertHolds(model.copy(), model);
      unit = null;
      return;
    }
    tables.assertHolds(call.edit().after, model);
    checkObjects.run();
    model = call.edit().after;
  }

  /** Null if the kind of call that was drawn does not suit the model. */
  private GraphCall propose() {
    Database any = dice.oneIn(3) ? inSmallBatches : db;
    if (unit != null && dice.oneIn(3)) {
      return new GraphUnitCalls(any, unit, model, family, dice).save();
    }
    unit = null;
    family = dice.oneIn(2) ? GraphFamily.RECORDS : GraphFamily.CLASSES;
    try {
      // Inserts and deletes cut their chunks by the size of a batch, which would part roots that
      // refer to each other.
      return switch (dice.below(10)) {
        case 0 ->
            model.rows.size() > GraphEditor.CROWDED
                ? null
                : new GraphTreeCalls(db, model, family, dice).insert();
        case 1 -> new GraphTreeCalls(db, model, family, dice).delete();
        case 2, 3, 4, 5 -> new GraphTreeCalls(any, model, family, dice).update();
        case 6, 7 -> new GraphTreeCalls(any, model, family, dice).merge();
        default -> {
          unit = any.unitOfWork();
          yield new GraphUnitCalls(any, unit, model, family, dice).save();
        }
      };
    } catch (GraphObjects.RingOfRecords e) {
      return null;
    }
  }
}
