package dev.sluice.write.internal;

import dev.sluice.dialect.Syntax;
import dev.sluice.dialect.Target;
import dev.sluice.dialect.Write;
import dev.sluice.mapping.Model;
import dev.sluice.mapping.Property;
import dev.sluice.table.StoreEnvironment;
import dev.sluice.table.facts.Targets;
import dev.sluice.table.rows.SelectList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;

/** A {@link Write} with its SQL, worked out once. Rows of the same shape can share a statement. */
final class WriteShape {
  /** Its statements, for one row, for one that is given back, and for arrays. */
  record Texts(Syntax syntax, String one, String oneReturning, String many) {}

  final Write write;
  final List<Property> inputs;
  private final SelectList all;
  private final Syntax usual;
  private volatile Texts texts;
  final Targets.Known target;

  /** Where the values that address a row lie among the inputs. */
  final int[] matched;

  /** Where the values of the key that a row takes lie, if it can change; else empty. */
  final int[] newKey;

  /** Whether the database generates the key. */
  final boolean generatesKey;

  /** The foreign keys by which a row may depend on another of its batch. */
  final List<SelfReference> selfReferences;

  /** Whether rows can pass on an alternate key's value. */
  final boolean orderMatters;

  WriteShape(Write write, StoreEnvironment environment, SelectList all) {
    Model<?> model = write.model();
    Syntax syntax = environment.syntax();
    this.target = environment.targets().of(write);
    this.write = write;
    this.inputs = write.inputs();
    this.all = all;
    this.usual = syntax;
    this.texts = render(syntax);
    this.matched = IntStream.range(0, write.matched().size()).map(write::matchedInput).toArray();
    boolean rekeys =
        write.action() == Write.Action.UPDATE && write.written().containsAll(write.matched());
    this.newKey =
        rekeys ? write.matched().stream().mapToInt(write.written()::indexOf).toArray() : new int[0];
    this.generatesKey = write.action().inserts() && !write.written().containsAll(model.key());
    List<Property> set = write.action().inserts() ? write.overwritten() : write.written();
    // An update that changes no key that is referred to leaves every row there to refer to.
    List<SelfReference> references = SelfReference.of(model);
    boolean independent =
        write.action() == Write.Action.UPDATE
            && references.stream().allMatch(each -> Collections.disjoint(each.key(), set));
    this.selfReferences = independent ? List.of() : references;
    this.orderMatters =
        model.indexes().stream()
            .anyMatch(index -> index.unique() && !Collections.disjoint(index.properties(), set));
  }

  /** As they were last written. Their parameters are the same for any target. */
  Texts anyTexts() {
    return texts;
  }

  Texts texts(Target current) {
    Texts known = texts;
    Syntax wanted = Objects.requireNonNullElse(current.syntax(), usual);
    if (!known.syntax.equals(wanted)) {
      known = render(wanted);
      texts = known;
    }
    return known;
  }

  private Texts render(Syntax syntax) {
    String one = syntax.render(write, false);
    return new Texts(syntax, one, syntax.returning(one, all.sql()), syntax.render(write, true));
  }

  /** A row of no values makes no array. */
  boolean isSetBased() {
    return !inputs.isEmpty();
  }
}
