package dev.sluice.mapping;

import dev.sluice.annotation.Machinery;
import dev.sluice.error.MappingException;
import dev.sluice.error.TooManyRowsException;
import dev.sluice.mapping.internal.members.Containers;
import dev.sluice.mapping.internal.members.Member;
import dev.sluice.mapping.internal.model.Columns;
import dev.sluice.mapping.internal.model.Layout;
import dev.sluice.mapping.internal.model.RelationParts;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A property that holds other mapped objects. A row of {@link #target} is related to one of {@link
 * #owner} when its {@link #targetKey} equals the {@link #ownKey}, or when a {@link Link} pairs
 * them.
 */
@Machinery
public final class Relation {
  /** Which side holds the reference, and how many objects there are. */
  public enum Type {
    /** As {@link HasMany}. */
    HAS_MANY,
    /** As {@link HasOne}. */
    HAS_ONE,
    /** As {@link BelongsTo}. */
    BELONGS_TO,
    /** As {@link ManyToMany}. */
    MANY_TO_MANY
  }

  /**
   * The link table of a many-to-many relation.
   *
   * @param model its rows, as the stored values of {@code from} and then {@code to}, which are its
   *     key
   * @param from the columns that hold the owner's key
   * @param to the columns that hold the target's key
   */
  public record Link(Model<Object[]> model, List<Property> from, List<Property> to) {}

  final RelationParts parts;

  Relation(RelationParts parts) {
    this.parts = parts;
  }

  /** The property's name. */
  public String name() {
    return parts.spec().member().name();
  }

  /** Which kind it is. */
  public Type type() {
    return parts.spec().options().type;
  }

  /** Whether the property is a list or a set. */
  public boolean isToMany() {
    return type() == Type.HAS_MANY || type() == Type.MANY_TO_MANY;
  }

  /** Whether the targets exist only with their owner. */
  public boolean isOwned() {
    return parts.spec().options().owned;
  }

  /** The model that has the property. */
  public Model<?> owner() {
    return parts.owner();
  }

  /** The model of the objects that it holds. */
  public Model<?> target() {
    return parts.target();
  }

  /** The owner's side: a foreign key in a belongs-to, and else a unique key. */
  public List<Property> ownKey() {
    return parts.ownKey();
  }

  /** The target's side: a foreign key in a has-many or has-one, and else a unique key. */
  public List<Property> targetKey() {
    return parts.targetKey();
  }

  /** The link table, in a many-to-many. */
  public Optional<Link> link() {
    return Optional.ofNullable(parts.link());
  }

  /** Whether an object has this property; in a hierarchy, some classes may not. */
  public boolean isIn(Object object) {
    return owner().parts.assembly().layoutOf(object).relation(name()) != null;
  }

  /** The property's own value in an owner, not a copy; null if it is null or the class lacks it. */
  public @Nullable Object valueIn(Object object) {
    Member member = owner().parts.assembly().layoutOf(object).relation(name());
    return member == null ? null : member.get(object);
  }

  /**
   * Whether the property is null in an owner like this one that is read without it. It is not if a
   * constructor, setter or getter refuses null or puts something in its place, and then an empty
   * list may only mean that the relation was not loaded.
   */
  public boolean canBeUnloaded(Object object) {
    Layout layout = owner().parts.assembly().layoutOf(object);
    Member member = layout.relation(name());
    return member == null || layout.staysNull(member, object);
  }

  /** The objects that an owner holds, or null if the property is. */
  public @Nullable List<Object> get(Object object) {
    Object value = valueIn(object);
    return value == null
        ? null
        : value instanceof Collection<?> list && isToMany() ? List.copyOf(list) : List.of(value);
  }

  /** The value of the property that holds these objects. */
  public @Nullable Object holding(List<?> objects) {
    if (isToMany()) {
      Collection<Object> held = Containers.of(parts.spec().member().type(), objects);
      if (held.size() < objects.size()) {
        throw new MappingException(
            this
                + " is a Set, but some of its rows make equal objects, so it would lose one. Declare it as a List, or have equals compare the key.");
      }
      return held;
    } else if (objects.size() > 1) {
      throw new TooManyRowsException(
          this
              + " holds one object, but "
              + objects.size()
              + " rows are related. Declare it as a List with @HasMany.");
    }
    return objects.isEmpty() ? null : objects.get(0);
  }

  /** Whether the other relation is this one, seen from its target. */
  public boolean mirrors(Relation other) {
    Link link = parts.link();
    Link otherLink = other.parts.link();
    if (link != null) {
      return otherLink != null
          && link.model.table().equals(otherLink.model.table())
          && Columns.names(link.from).equals(Columns.names(otherLink.to));
    }
    return otherLink == null
        && owner().table().equals(other.target().table())
        && target().table().equals(other.owner().table())
        && Columns.names(ownKey()).equals(Columns.names(other.targetKey()))
        && Columns.names(targetKey()).equals(Columns.names(other.ownKey()))
        && (type() == Type.BELONGS_TO) != (other.type() == Type.BELONGS_TO);
  }

  /** Its class and name, such as {@code Invoice.lines}. */
  @Override
  public String toString() {
    return owner() + "." + name();
  }
}
