package dev.sluice.documents.internal.values;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A choice between two ways of writing that holds for a whole document, such as its date order. */
public final class Convention {
  /** A value with two readings, of which the convention will pick one. */
  public record Undecided(Convention convention, Supplier<Object> ifSo, Supplier<Object> ifNot) {
    public Object resolve() {
      if (convention.choice == null) {
        throw new Expected(
            "a value with one reading, but nothing settles whether the document has %s or %s. Set %s"
                .formatted(convention.so, convention.not, convention.option));
      }
      return convention.choice ? ifSo.get() : ifNot.get();
    }
  }

  private final String so;
  private final String not;
  private final String option;
  private final boolean given;
  private @Nullable Boolean choice;

  Convention(@Nullable Boolean choice, String so, String not, String option) {
    this.choice = choice;
    this.given = choice != null;
    this.so = so;
    this.not = not;
    this.option = option;
  }

  public boolean isSettled() {
    return choice != null;
  }

  boolean is(boolean value) {
    return choice != null && choice == value;
  }

  /** Takes evidence that leaves no doubt, and refuses it if it contradicts what is known. */
  void settle(boolean value) {
    if (is(!value)) {
      throw new Expected(
          (value ? not : so)
              + (given
                  ? ", as " + option + " says"
                  : ", as in earlier values. Set " + option + " if that is wrong"));
    }
    choice = value;
  }

  /** The reading that the convention picks, or an {@link Undecided} until it is settled. */
  Object either(Supplier<Object> ifSo, Supplier<Object> ifNot) {
    Undecided value = new Undecided(this, ifSo, ifNot);
    return isSettled() ? value.resolve() : value;
  }
}
