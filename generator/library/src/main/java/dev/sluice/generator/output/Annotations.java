package dev.sluice.generator.output;

import static java.util.stream.Collectors.joining;

import com.palantir.javapoet.AnnotationSpec;
import com.palantir.javapoet.CodeBlock;
import dev.sluice.generator.domain.Association;
import dev.sluice.generator.domain.Attribute;
import dev.sluice.generator.domain.Entity;
import dev.sluice.generator.domain.Words;
import dev.sluice.mapping.BelongsTo;
import dev.sluice.mapping.Column;
import dev.sluice.mapping.Computed;
import dev.sluice.mapping.Convert;
import dev.sluice.mapping.Discriminator;
import dev.sluice.mapping.HasMany;
import dev.sluice.mapping.HasOne;
import dev.sluice.mapping.Id;
import dev.sluice.mapping.Index;
import dev.sluice.mapping.Inheritance;
import dev.sluice.mapping.Json;
import dev.sluice.mapping.Kind;
import dev.sluice.mapping.ManyToMany;
import dev.sluice.mapping.NativeEnum;
import dev.sluice.mapping.Table;
import dev.sluice.mapping.Transient;
import dev.sluice.mapping.Unique;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The annotations that say what convention does not. */
final class Annotations {
  /** An annotation whose members are set only where they differ from their defaults. */
  static final class Mark {
    private final AnnotationSpec.Builder spec;
    private boolean empty = true;

    Mark(Class<?> type) {
      spec = AnnotationSpec.builder(type);
    }

    Mark set(boolean needed, String member, String format, @Nullable Object value) {
      if (needed) {
        spec.addMember(member, format, value);
        empty = false;
      }
      return this;
    }

    Mark text(String member, @Nullable String value) {
      return set(value != null && !value.isEmpty(), member, "$S", value);
    }

    Mark texts(boolean needed, String member, List<String> values) {
      return set(needed, member, values.size() == 1 ? "$L" : "{$L}", strings(values));
    }

    Mark flag(String member, boolean value) {
      return set(value, member, "$L", true);
    }

    Mark number(String member, int value) {
      return set(value != 0, member, "$L", value);
    }

    AnnotationSpec build() {
      return spec.build();
    }

    void addUnlessEmpty(List<AnnotationSpec> all) {
      if (!empty) {
        all.add(build());
      }
    }
  }

  /** Whether the comments are to reach the database, rather than having come from it. */
  private final boolean comments;

  Annotations(boolean comments) {
    this.comments = comments;
  }

  static CodeBlock strings(List<String> values) {
    return values.stream().map(value -> CodeBlock.of("$S", value)).collect(CodeBlock.joining(", "));
  }

  List<AnnotationSpec> of(Entity entity) {
    List<AnnotationSpec> all = new ArrayList<>();
    String conventional = Words.snake(entity.name);
    if (entity.parent == null) {
      new Mark(Table.class)
          .text("value", unless(conventional, entity.table.name()))
          .text("schema", entity.table.schema())
          .flag("view", entity.view)
          .text("comment", comments ? entity.comment : null)
          .addUnlessEmpty(all);
      if (entity.isInHierarchy()) {
        all.add(
            new Mark(Inheritance.class)
                .text("column", unless("type", entity.discriminatorColumn()))
                .build());
      }
    }
    if (entity.concrete) {
      new Mark(Discriminator.class)
          .text("value", unless(conventional, entity.discriminator))
          .addUnlessEmpty(all);
      entity.allIndexes().stream()
          .filter(index -> !index.unique() || index.attributes().size() > 1)
          .forEach(
              index ->
                  all.add(
                      new Mark(Index.class)
                          .texts(true, "value", Attribute.names(index.attributes()))
                          .flag("unique", index.unique())
                          .build()));
    }
    return all;
  }

  List<AnnotationSpec> of(Entity entity, Attribute attribute) {
    if (!attribute.persistent) {
      return List.of(new Mark(Transient.class).build());
    }
    List<AnnotationSpec> all = new ArrayList<>();
    List<Attribute> key = entity.root().key;
    boolean inKey = key.contains(attribute);
    boolean isId = attribute.name.equals("id");
    if (inKey && (key.size() > 1 || !isId)) {
      boolean firstIdentity =
          key.stream().filter(part -> part.identity).limit(1).anyMatch(attribute::equals);
      all.add(
          new Mark(Id.class).flag("generated", key.size() > 1 && !isId && firstIdentity).build());
    }
    if (entity.allIndexes().contains(new Entity.Indexed(List.of(attribute), true))) {
      all.add(new Mark(Unique.class).build());
    }
    new Mark(Column.class)
        .text("value", unless(Words.snake(attribute.name), attribute.column))
        .number("length", attribute.length)
        .number("precision", attribute.precision)
        .number("scale", attribute.scale)
        .flag("required", attribute.required && !inKey && !attribute.declared().isPrimitive())
        .text("defaultSql", attribute.defaultSql)
        .flag("defaultWhenNull", attribute.defaultWhenNull)
        .text("comment", comments ? attribute.comment : null)
        .addUnlessEmpty(all);
    if (attribute.computed != null) {
      all.add(new Mark(Computed.class).text("value", attribute.computed).build());
    }
    if (attribute.form.kind() == Kind.JSON) {
      all.add(new Mark(Json.class).build());
    }
    if (attribute.nativeEnum != null) {
      all.add(new Mark(NativeEnum.class).text("value", attribute.nativeEnum).build());
    }
    new Mark(Convert.class)
        .set(attribute.converter != null, "value", "$T.class", attribute.converter)
        .addUnlessEmpty(all);
    return all;
  }

  static AnnotationSpec of(Entity owner, Association association) {
    Association.Link link = association.link();
    Entity target = association.target();
    if (link != null) {
      String table =
          Stream.of(owner, target)
              .map(side -> side.root().table.name())
              .sorted()
              .collect(joining("_"));
      boolean named =
          !link.from().equals(Association.Link.conventional(owner))
              || !link.to().equals(Association.Link.conventional(target));
      return new Mark(ManyToMany.class)
          .text("value", unless(table, link.table()))
          .texts(named, "from", link.from())
          .texts(named, "to", link.to())
          .build();
    }
    boolean up = association.isBelongsTo();
    boolean primary = association.referred().equals((up ? target : owner).primaryKey());
    return new Mark(up ? BelongsTo.class : association.isToMany() ? HasMany.class : HasOne.class)
        .texts(
            !primary || !isConventional(owner, association),
            "value",
            Attribute.names(association.foreign()))
        .texts(!primary, "references", Attribute.names(association.referred()))
        .set(!up && !association.owned(), "owned", "$L", false)
        .build();
  }

  /** Whether Sluice is sure to find the foreign key unaided. In any doubt, it is named. */
  private static boolean isConventional(Entity owner, Association association) {
    Entity target = association.target();
    boolean up = association.isBelongsTo();
    if (owner.isInHierarchy()
        || target.isInHierarchy()
        || owner.existing
        || target.existing
        || owner.equals(target)
        || association.foreign().size() > 1
        || owner.associations.stream().filter(other -> other.target().equals(target)).count() > 1) {
      return false;
    }
    String key = association.referred().get(0).name;
    String foreign = association.foreign().get(0).name;
    List<String> stems =
        (up ? Stream.of(association.name(), target.name) : Stream.of(owner.name))
            .map(stem -> Character.toLowerCase(stem.charAt(0)) + stem.substring(1))
            .toList();
    return stems.stream().anyMatch(foreign::startsWith)
        && Stream.concat(
                stems.stream().map(stem -> stem + Words.capital(key)),
                Stream.of(key).filter(name -> !name.equals("id")))
            .filter(name -> (up ? owner : target).attribute(name).isPresent())
            .limit(1)
            .anyMatch(foreign::equals);
  }

  private static @Nullable String unless(String conventional, String name) {
    return name.equals(conventional) ? null : name;
  }
}
