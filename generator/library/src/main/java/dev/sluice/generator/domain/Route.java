package dev.sluice.generator.domain;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** A way through the classes, as a document format. */
public record Route(String name, @Nullable String comment, List<Step> steps) {
  /** How an import treats the objects of a step. */
  public enum Mode {
    INSERT,
    CHECK_DB,
    KEY_ONLY
  }

  /**
   * An element at the top, or a reference that is followed.
   *
   * @param via the reference, or null at the top
   * @param base the class that all of its objects are of
   * @param nil whether an absent value is written as nil
   */
  public record Step(
      String name,
      @Nullable Association via,
      Entity base,
      boolean many,
      boolean flat,
      boolean nil,
      Mode mode,
      List<Variant> variants,
      @Nullable String comment) {}

  /**
   * What a step holds of one concrete class.
   *
   * @param key what finds its row
   * @param values those of the key, which are XML attributes, and then those that are elements
   * @param needed the names of the values and references that must be there when writing
   */
  public record Variant(
      Entity entity,
      List<Attribute> key,
      List<Attribute> values,
      List<String> needed,
      List<Step> nested) {}

  /**
   * An attribute or a child of an element, which holds either a value or a step.
   *
   * @param path its name after those of the flattened references that lead to it, joined by {@code
   *     _}
   */
  public record Slot(
      String path,
      String name,
      @Nullable Attribute value,
      @Nullable Step step,
      boolean isAttribute,
      boolean required,
      boolean nil) {}

  /** What the element of an object holds, with all that is flattened into it. */
  public static List<Slot> slots(Step step, Variant variant) {
    Scope names = Scope.exact();
    variant.values.forEach(each -> names.add(each.name));
    variant.nested.forEach(each -> names.add(each.name));
    return slots(step, variant, "", true, names);
  }

  private static List<Slot> slots(
      Step step, Variant variant, String prefix, boolean certain, Scope names) {
    UnaryOperator<String> named =
        name -> prefix.isEmpty() ? name : names.claim(name, step.name + Words.capital(name));
    List<Slot> slots = new ArrayList<>();
    for (Attribute value : variant.values) {
      boolean required = certain && variant.needed.contains(value.name);
      boolean isAttribute = variant.key.contains(value);
      slots.add(
          new Slot(
              prefix + value.name,
              named.apply(value.name),
              value,
              null,
              isAttribute,
              required,
              step.nil && !required && !isAttribute));
    }
    for (Step nested : variant.nested) {
      boolean required =
          certain
              && variant.needed.contains(nested.name)
              && (nested.many || requireNonNull(nested.via).mandatory());
      if (nested.flat) {
        slots.addAll(
            slots(nested, nested.variants.get(0), prefix + nested.name + "_", required, names));
      } else {
        slots.add(
            new Slot(
                prefix + nested.name,
                named.apply(nested.name),
                null,
                nested,
                false,
                required,
                step.nil && !required && !nested.many));
      }
    }
    return slots;
  }
}
