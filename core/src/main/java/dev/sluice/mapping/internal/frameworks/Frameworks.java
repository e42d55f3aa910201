package dev.sluice.mapping.internal.frameworks;

import dev.sluice.mapping.Mappings;
import dev.sluice.mapping.Model;
import dev.sluice.mapping.Property;
import dev.sluice.mapping.internal.Internals;
import dev.sluice.mapping.internal.model.KeyType;
import dev.sluice.mapping.internal.model.Layout;
import dev.sluice.mapping.internal.model.ModelParts;
import dev.sluice.mapping.internal.model.PropertyParts;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** What a framework needs of a model, if its writes mean something else than a store's. */
public final class Frameworks {
  private Frameworks() {}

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

  /** The given object with some properties as another has them: itself if mutable, or a copy. */
  public static <T> T taking(Model<T> model, T given, T other, List<Property> taken) {
    Layout layout = Internals.ACCESS.partsOf(model).assembly().layoutOf(given);
    return model.type().cast(layout.taking(given, other, taken));
  }

  /** What gives an object's key, or null if a part of it is null. */
  public static <T, K> Function<T, @Nullable K> keyOf(Model<T> model, Class<K> keyType) {
    KeyType<K> keys = new KeyType<>(model, keyType);
    return object -> {
      List<@Nullable Object> parts =
          model.key().stream().map(part -> part.storedIn(object)).toList();
      return parts.contains(null) ? null : keys.load(parts.toArray());
    };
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
