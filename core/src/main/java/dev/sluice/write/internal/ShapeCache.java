package dev.sluice.write.internal;

import dev.sluice.dialect.Write;
import dev.sluice.dialect.Write.Action;
import dev.sluice.error.MappingException;
import dev.sluice.mapping.Model;
import dev.sluice.mapping.Property;
import dev.sluice.table.StoreEnvironment;
import dev.sluice.table.rows.SelectList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The shapes of one writer's statements, each worked out when it is first needed. */
final class ShapeCache {
  private enum Variant {
    INSERT,
    INSERT_IF_ABSENT,
    UPSERT,
    UPDATE,
    UPDATE_KEY,
    UPDATE_IF_UNCHANGED,
    DELETE,
    DELETE_BY_KEY
  }

  private record Request(Variant variant, Set<Property> blank, boolean checksVersion) {}

  private record Latest(Set<Property> blank, WriteShape shape) {}

  final boolean hasBinary;
  final SelectList all;

  private final StoreEnvironment environment;
  private final Model<?> model;
  private final List<Property> identity;
  private final List<Property> settable;
  private final Map<Write, WriteShape> known = new ConcurrentHashMap<>();

  private final Map<Request, WriteShape> requested = new ConcurrentHashMap<>();

  // Read without a lock: an entry is immutable, and a thread that misses one finds it in the map.
  private final @Nullable Latest[] latest = new Latest[Variant.values().length * 4];

  /**
   * For a writer that finds rows by {@code identity} and, in those that exist, sets {@code
   * settable}.
   */
  ShapeCache(
      StoreEnvironment environment,
      Model<?> model,
      List<Property> identity,
      List<Property> settable) {
    this.environment = environment;
    this.model = model;
    this.identity = identity;
    this.settable = settable;
    this.all = new SelectList(environment, model, model.properties());
    this.hasBinary = model.properties().stream().anyMatch(Property::isBinary);
  }

  WriteShape insert(Set<Property> blank) {
    return shape(Variant.INSERT, blank, false);
  }

  WriteShape insertIfAbsent(Set<Property> blank) {
    return shape(Variant.INSERT_IF_ABSENT, blank, false);
  }

  WriteShape upsert(Set<Property> blank, boolean checksVersion) {
    return shape(Variant.UPSERT, blank, checksVersion);
  }

  WriteShape update(Set<Property> blank, boolean checksVersion) {
    return shape(Variant.UPDATE, blank, checksVersion);
  }

  WriteShape updateKey(Set<Property> blank) {
    return shape(Variant.UPDATE_KEY, blank, true);
  }

  WriteShape updateIfUnchanged(Set<Property> blank) {
    return shape(Variant.UPDATE_IF_UNCHANGED, blank, true);
  }

  WriteShape delete() {
    return shape(Variant.DELETE, Set.of(), true);
  }

  WriteShape deleteByKey() {
    return shape(Variant.DELETE_BY_KEY, Set.of(), false);
  }

  /** The same update, leaving some columns as they are. */
  WriteShape without(WriteShape shape, Set<Property> kept) {
    return like(shape.write, except(shape.write.written(), kept), shape.write.uploaded());
  }

  /** The same write, with some values coming as uploads. */
  WriteShape uploading(WriteShape shape, Set<Property> uploaded) {
    return like(shape.write, shape.write.written(), uploaded);
  }

  private WriteShape like(Write write, List<Property> written, Set<Property> uploaded) {
    return of(
        new Write(
            write.action(),
            write.model(),
            written,
            write.matched(),
            write.compared(),
            write.overwritten(),
            write.version(),
            uploaded));
  }

  @SuppressWarnings("EnumOrdinal") // Only an index into this object's own cache.
  private WriteShape shape(Variant variant, Set<Property> blank, boolean checksVersion) {
    int slot = variant.ordinal() * 4 + (blank.isEmpty() ? 0 : 2) + (checksVersion ? 1 : 0);
    Latest last = latest[slot];
    if (last == null || !last.blank.equals(blank)) {
      last =
          new Latest(
              blank,
              requested.computeIfAbsent(
                  new Request(variant, blank, checksVersion),
                  first -> of(write(variant, blank, checksVersion))));
      latest[slot] = last;
    }
    return last.shape;
  }

  private WriteShape of(Write write) {
    WriteShape shape = known.get(write);
    if (shape == null) {
      WriteShape made = new WriteShape(write, environment, all);
      shape = Objects.requireNonNullElse(known.putIfAbsent(write, made), made);
    }
    return shape;
  }

  private Write write(Variant variant, Set<Property> blank, boolean checksVersion) {
    List<Property> none = List.of();
    List<Property> stored =
        model.properties().stream()
            .filter(property -> property.role() != Property.Role.COMPUTED)
            .toList();
    List<Property> inserted = except(stored, blank);
    List<Property> checked = checksVersion ? model.version().stream().toList() : none;
    List<Property> changed =
        except(except(inserted, model.key()), identity).stream()
            .filter(
                property ->
                    property.role() == Property.Role.UPDATED
                        || (property.role() == Property.Role.PLAIN && settable.contains(property)))
            .toList();
    // A key that is yet to be generated matches no row.
    boolean isNew = !Collections.disjoint(identity, blank);
    return switch (variant) {
      case INSERT -> write(Action.INSERT, inserted, none, none, none);
      case INSERT_IF_ABSENT -> {
        List<Property> by = isNew ? firstAlternateKey(inserted) : required(identity);
        yield write(
            by.isEmpty() ? Action.INSERT : Action.INSERT_IF_ABSENT, inserted, by, none, none);
      }
      case UPSERT ->
          isNew
              ? write(Action.INSERT, inserted, none, none, none)
              : write(Action.UPSERT, inserted, required(identity), checked, changed);
      case UPDATE -> write(Action.UPDATE, changed, required(identity), checked, none);
      case UPDATE_KEY ->
          write(
              Action.UPDATE,
              Stream.concat(model.key().stream(), changed.stream()).toList(),
              required(model.key()),
              checked,
              none);
      case UPDATE_IF_UNCHANGED ->
          write(
              Action.UPDATE,
              changed,
              required(identity),
              except(except(stored, model.key()), identity).stream()
                  .filter(property -> !property.isBinary())
                  .toList(),
              none);
      case DELETE -> write(Action.DELETE, none, required(identity), checked, none);
      case DELETE_BY_KEY -> write(Action.DELETE, none, required(model.key()), none, none);
    };
  }

  private Write write(
      Action action,
      List<Property> written,
      List<Property> matched,
      List<Property> compared,
      List<Property> overwritten) {
    return new Write(
        action,
        model,
        written,
        matched,
        compared,
        overwritten,
        model.version().orElse(null),
        Set.of());
  }

  private List<Property> firstAlternateKey(List<Property> among) {
    return model.indexes().stream()
        .filter(Model.Indexed::unique)
        .map(Model.Indexed::properties)
        .filter(among::containsAll)
        .findFirst()
        .orElse(List.of());
  }

  private List<Property> required(List<Property> key) {
    if (key.isEmpty()) {
      throw new MappingException(
          model
              + " has no key, so its rows can be inserted but not addressed. Name a property id or mark one with @Id, or change rows by condition.");
    }
    return key;
  }

  private static List<Property> except(List<Property> properties, Collection<Property> left) {
    return properties.stream().filter(property -> !left.contains(property)).toList();
  }
}
