package dev.sluice.mapping.internal.model;

import static dev.sluice.mapping.internal.Internals.ACCESS;

import dev.sluice.error.MappingException;
import dev.sluice.mapping.ColumnSpec;
import dev.sluice.mapping.Kind;
import dev.sluice.mapping.Mappings;
import dev.sluice.mapping.Model;
import dev.sluice.mapping.Property;
import dev.sluice.mapping.Relation;
import dev.sluice.mapping.TableName;
import dev.sluice.mapping.internal.members.Containers;
import dev.sluice.mapping.internal.members.Generics;
import dev.sluice.mapping.internal.members.Member;
import java.lang.reflect.Type;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A relation as declared. It is resolved only once its owner's model exists, as it may lead back
 * there.
 *
 * @param declaredIn the class whose name the conventional foreign key takes
 */
public record RelationSpec(Class<?> declaredIn, Member member, DeclaredRelation options) {

  /** The relation, or a {@link MappingException} that completes "the property ...". */
  public Relation resolve(Model<?> owner, Mappings mappings) {
    return ACCESS.relation(parts(owner, mappings));
  }

  private RelationParts parts(Model<?> owner, Mappings mappings) {
    Model<?> target = mappings.model(targetClass());
    if (options.type == Relation.Type.MANY_TO_MANY) {
      return new RelationParts(
          owner,
          this,
          target,
          unique(owner, List.of()),
          unique(target, List.of()),
          link(owner, target));
    } else if (options.type == Relation.Type.BELONGS_TO) {
      List<Property> key = unique(target, options.references);
      return new RelationParts(
          owner,
          this,
          target,
          foreign(owner, List.of(member.name(), target.toString()), key),
          key,
          null);
    }
    List<Property> key = unique(owner, options.references);
    return new RelationParts(
        owner,
        this,
        target,
        key,
        foreign(target, List.of(declaredIn.getSimpleName(), owner.root().toString()), key),
        null);
  }

  private Class<?> targetClass() {
    if (options.type == Relation.Type.HAS_ONE || options.type == Relation.Type.BELONGS_TO) {
      return member.type();
    }
    Type element =
        Containers.isOne(member.type()) ? Generics.elementOf(member.genericType()) : null;
    if (element instanceof Class<?> type && type != member.type()) {
      return type;
    }
    throw new MappingException(
        "holds many objects, so it must be a List or a Set of a mapped class.");
  }

  private static List<Property> unique(Model<?> model, List<String> names) {
    List<Property> key =
        names.isEmpty()
            ? model.key()
            : names.stream().flatMap(name -> model.propertiesUnder(name).stream()).toList();
    if (key.isEmpty()
        || model.uniqueKeys().stream()
            .noneMatch(known -> Set.copyOf(known).equals(Set.copyOf(key)))) {
      throw new MappingException(
          "refers to "
              + model
              + " by "
              + (key.isEmpty() ? "a key that it lacks" : key + ", which is not unique")
              + ". Mark one with @Id or @Unique.");
    }
    return key;
  }

  private List<Property> foreign(Model<?> holder, List<String> stems, List<Property> key) {
    List<Property> foreign =
        options.by.isEmpty()
            ? key.stream().map(part -> conventional(holder, stems, part)).toList()
            : options.by.stream().flatMap(name -> holder.propertiesUnder(name).stream()).toList();
    if (options.by.isEmpty() && mayBeOwnKey(holder, stems, foreign)) {
      throw new MappingException(
          "would take %s for its foreign key, which may be %s's own key. Add a foreign key named %s, or name %s in the relation if the two share it."
              .formatted(
                  foreign,
                  holder,
                  prefixed(stems.get(0), key.get(key.size() - 1)),
                  foreign.stream().map(Property::name).toList()));
    } else if (!types(foreign).equals(types(key))) {
      throw new MappingException(
          "pairs " + foreign + " with " + key + ", which differ in number or type.");
    }
    return foreign;
  }

  /**
   * For the key {@code id} of an {@code Invoice}, {@code invoiceId}; for a longer name, also that
   * name.
   */
  private static Property conventional(Model<?> holder, List<String> stems, Property part) {
    List<String> names =
        Stream.concat(
                stems.stream().map(stem -> prefixed(stem, part)),
                Stream.of(bare(part)).filter(name -> !name.equals("id")))
            .toList();
    return names.stream()
        .flatMap(name -> holder.findProperty(name).stream())
        .filter(found -> !found.equals(part))
        .findFirst()
        .orElseThrow(
            () ->
                new MappingException(
                    "needs a foreign key, but "
                        + holder
                        + " has no property "
                        + names.get(0)
                        + ". Add it, or name another in the relation."));
  }

  /** Whether those parts that are not named after the other side make up a key of the holder. */
  private static boolean mayBeOwnKey(Model<?> holder, List<String> stems, List<Property> foreign) {
    List<Property> unnamed =
        foreign.stream()
            .filter(part -> stems.stream().noneMatch(stem -> isNamedAfter(stem, part)))
            .toList();
    return holder.uniqueKeys().stream().anyMatch(unnamed::containsAll);
  }

  private static boolean isNamedAfter(String stem, Property part) {
    return bare(part).regionMatches(true, 0, stem, 0, stem.length());
  }

  private static String prefixed(String stem, Property part) {
    String own = bare(part);
    return Character.toLowerCase(stem.charAt(0))
        + stem.substring(1)
        + Character.toUpperCase(own.charAt(0))
        + own.substring(1);
  }

  private static String bare(Property part) {
    return part.name().replaceFirst(".*\\.", "");
  }

  private static List<Kind> types(List<Property> properties) {
    return properties.stream().map(property -> property.type().kind()).toList();
  }

  private Relation.Link link(Model<?> owner, Model<?> target) {
    String conventional = LinkNames.table(owner.table().name(), target.table().name());
    TableName table =
        new TableName(
            owner.table().schema(), options.linkTable.isEmpty() ? conventional : options.linkTable);
    List<ColumnSpec> from = linkColumns(owner, options.by);
    List<ColumnSpec> both =
        Stream.concat(from.stream(), linkColumns(target, options.references).stream()).toList();
    List<String> names = both.stream().map(ColumnSpec::name).distinct().toList();
    if (names.size() < both.size()) {
      throw new MappingException(
          "would have two link columns of one name. Name them with from and to.");
    }
    Model<Object[]> rows = ModelParts.ofRows(table, both, names);
    return new Relation.Link(
        rows,
        rows.key().stream().limit(from.size()).toList(),
        rows.key().stream().skip(from.size()).toList());
  }

  private static List<ColumnSpec> linkColumns(Model<?> side, List<String> names) {
    List<Property> key = side.key();
    if (!names.isEmpty() && names.size() != key.size()) {
      throw new MappingException(
          "names the link columns " + names + " for the key " + key + ", which differ in number.");
    }

    return IntStream.range(0, key.size())
        .mapToObj(
            i -> {
              ColumnSpec column = key.get(i).column();
              String name =
                  !names.isEmpty()
                      ? names.get(i)
                      : LinkNames.column(side.table().name(), column.name());
              return Columns.required(name, column.type());
            })
        .toList();
  }
}
