package dev.sluice.generator.output;

import static javax.lang.model.element.Modifier.PUBLIC;
import static javax.lang.model.element.Modifier.STATIC;

import com.palantir.javapoet.ClassName;
import com.palantir.javapoet.CodeBlock;
import com.palantir.javapoet.MethodSpec;
import com.palantir.javapoet.ParameterizedTypeName;
import com.palantir.javapoet.TypeSpec;
import dev.sluice.generator.domain.Association;
import dev.sluice.generator.domain.Attribute;
import dev.sluice.generator.domain.Entity;
import dev.sluice.generator.domain.Words;
import dev.sluice.mapping.Kind;
import dev.sluice.mapping.Mapping;
import java.util.List;
import java.util.stream.Stream;

/** Writes the {@link Mapping} of a class that the user already has. */
record MappingWriter(Entity entity) {
  ClassName name(String packageName) {
    return ClassName.get(packageName, entity.name + "Mapping");
  }

  TypeSpec.Builder type(String packageName) {
    return Sources.holder(name(packageName))
        .addJavadoc("How {@link $T} is stored.\n", entity.type)
        .addMethod(
            MethodSpec.methodBuilder("mapping")
                .addJavadoc(Prose.javadoc(entity.comment))
                .addModifiers(PUBLIC, STATIC)
                .returns(ParameterizedTypeName.get(ClassName.get(Mapping.class), entity.type))
                .addStatement(mapping())
                .build());
  }

  private CodeBlock mapping() {
    CodeBlock.Builder code =
        CodeBlock.builder().add("return $T.of($T.class)", Mapping.class, entity.type);
    if (entity.parent == null) {
      code.add("\n.table($S)", entity.table.name());
      if (entity.comment != null) {
        code.add("\n.comment($S)", entity.comment);
      }
      if (entity.isInHierarchy()) {
        code.add("\n.inheritance($S", entity.discriminatorColumn());
        entity.family().skip(1).forEach(each -> code.add(", $T.class", each.type));
        code.add(")");
      }
      code.add("\n.key($L)", Annotations.strings(Attribute.names(entity.primaryKey())));
    }
    if (entity.isInHierarchy()) {
      code.add("\n.discriminator($S)", entity.discriminator);
    }
    List<Attribute> stored =
        entity.allAttributes().stream().filter(each -> each.persistent).toList();
    code.add(
        "\n.only($L)",
        Annotations.strings(
            Stream.concat(
                    Attribute.names(stored).stream(),
                    entity.allAssociations().stream().map(Association::name))
                .toList()));
    entity
        .allIndexes()
        .forEach(
            index ->
                code.add(
                    "\n.unique($L)", Annotations.strings(Attribute.names(index.attributes()))));
    stored.forEach(each -> code.add("\n.property($S, it -> it$L)", each.name, options(each)));
    entity
        .allAssociations()
        .forEach(each -> code.add("\n.property($S, it -> it$L)", each.name(), options(each)));
    return code.build();
  }

  private static CodeBlock options(Attribute attribute) {
    CodeBlock.Builder code = CodeBlock.builder().add(".column($S)", attribute.column);
    if (attribute.length > 0) {
      code.add(".length($L)", attribute.length);
    }
    if (attribute.precision > 0) {
      code.add(".precision($L, $L)", attribute.precision, attribute.scale);
    }
    if (attribute.comment != null) {
      code.add(".comment($S)", attribute.comment);
    }
    return code.add(attribute.required ? ".required()" : "")
        .add(attribute.form.kind() == Kind.JSON ? ".json()" : "")
        .build();
  }

  private static CodeBlock options(Association association) {
    Association.Link link = association.link();
    if (link != null) {
      return CodeBlock.of(
          ".manyToMany().through($1S, $2T.of($3L), $2T.of($4L))",
          link.table(),
          List.class,
          Annotations.strings(link.from()),
          Annotations.strings(link.to()));
    }
    return CodeBlock.of(
        ".$L().by($L).references($L)$L",
        Words.property(association.type().name()),
        Annotations.strings(Attribute.names(association.foreign())),
        Annotations.strings(Attribute.names(association.referred())),
        association.isBelongsTo() || association.owned() ? "" : ".notOwned()");
  }
}
