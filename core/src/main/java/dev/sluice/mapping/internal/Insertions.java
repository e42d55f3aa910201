package dev.sluice.mapping.internal;

import dev.sluice.mapping.Mappings;
import dev.sluice.mapping.Model;
import dev.sluice.mapping.Property;
import dev.sluice.mapping.internal.model.ModelParts;
import dev.sluice.mapping.internal.model.PropertyParts;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Models for a framework whose inserts mean something else than a store's. */
public final class Insertions {
  private Insertions() {}

  /**
   * A model of the same table whose inserts leave each null to the database.
   *
   * @param replacements what is inserted for some properties, from the value that they have
   */
  public static <T> Model<T> leavingNulls(
      Model<T> model,
      Mappings mappings,
      Map<Property, UnaryOperator<@Nullable Object>> replacements) {
    List<Property> all =
        model.properties().stream().map(each -> leavingNull(each, replacements.get(each))).toList();
    UnaryOperator<List<Property>> same =
        some -> some.stream().map(each -> all.get(each.index())).toList();
    ModelParts parts = Internals.ACCESS.partsOf(model);
    return Internals.ACCESS.model(
        model.type(),
        new ModelParts(
            parts.table(),
            all,
            same.apply(parts.key()),
            parts.indexes().stream()
                .map(index -> new Model.Indexed(same.apply(index.properties()), index.unique()))
                .toList(),
            List.of(),
            model
                .subset()
                .map(
                    rows ->
                        new Model.Subset(
                            rows.root(), all.get(rows.discriminator().index()), rows.values()))
                .orElse(null),
            parts.assembly()),
        mappings);
  }

  private static Property leavingNull(
      Property property, @Nullable UnaryOperator<@Nullable Object> replacement) {
    PropertyParts parts = Internals.ACCESS.partsOf(property);
    Set<PropertyParts.Trait> traits = new HashSet<>(parts.traits());
    // A primitive is never null, and a writer examines each candidate in every row.
    if (parts.role() == Property.Role.PLAIN
        && (replacement != null || !parts.declaredType().isPrimitive())) {
      traits.add(PropertyParts.Trait.DEFAULT_WHEN_NULL);
    }
    return Internals.ACCESS.property(
        new PropertyParts(
            parts.index(),
            parts.owner(),
            parts.name(),
            parts.declaredType(),
            replacement == null ? parts.getter() : parts.getter().andThen(replacement),
            parts.valueType(),
            parts.column(),
            parts.role(),
            traits,
            replacement == null ? parts.storedGetter() : null));
  }
}
