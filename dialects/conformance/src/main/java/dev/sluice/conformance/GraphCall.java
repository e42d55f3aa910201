package dev.sluice.conformance;

import dev.sluice.conformance.GraphModel.Row;
import java.util.function.Supplier;

/**
 * One edit, ready to be applied through Sluice.
 *
 * @param name what is called, and with what
 * @param write applies the edit, and gives a check of the objects to run once their keys are known
 * @param mayBeRefused whether the manual lets the call fail, storing nothing
 */
record GraphCall(
    GraphEdit edit, Supplier<String> name, Supplier<Runnable> write, boolean mayBeRefused) {
  /** Checks that an object's key, version and other properties are those of its row. */
  static void assertAgrees(GraphFamily family, Object object, GraphModel model) {
    Row row = model.row(family.tag(object));
    if (row == null) {
      throw new AssertionError("There is no row for " + family.describe(object));
    }
    model
        .values(row)
        .forEach(
            (name, value) -> {
              if (!GraphDatabase.plain(value)
                  .equals(GraphDatabase.plain(family.get(object, name)))) {
                throw new AssertionError(
                    "The %s is not that of %s in %s".formatted(name, row, family.describe(object)));
              }
            });
  }
}
