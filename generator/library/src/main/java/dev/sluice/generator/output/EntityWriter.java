package dev.sluice.generator.output;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;
import static javax.lang.model.element.Modifier.ABSTRACT;
import static javax.lang.model.element.Modifier.FINAL;
import static javax.lang.model.element.Modifier.PUBLIC;
import static javax.lang.model.element.Modifier.SEALED;
import static javax.lang.model.element.Modifier.STATIC;

import com.palantir.javapoet.ArrayTypeName;
import com.palantir.javapoet.ClassName;
import com.palantir.javapoet.CodeBlock;
import com.palantir.javapoet.FieldSpec;
import com.palantir.javapoet.MethodSpec;
import com.palantir.javapoet.ParameterSpec;
import com.palantir.javapoet.ParameterizedTypeName;
import com.palantir.javapoet.TypeName;
import com.palantir.javapoet.TypeSpec;
import dev.sluice.generator.domain.Association;
import dev.sluice.generator.domain.Attribute;
import dev.sluice.generator.domain.Behaviour;
import dev.sluice.generator.domain.Entity;
import dev.sluice.generator.domain.Scope;
import dev.sluice.generator.domain.Words;
import dev.sluice.query.Field;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;

/** Writes a class as a record, or as the sealed interface of its subclasses. */
final class EntityWriter {
  private final Entity entity;
  private final Annotations annotations;
  private final List<Component> components = new ArrayList<>();

  EntityWriter(Entity entity, Annotations annotations) {
    this.entity = entity;
    this.annotations = annotations;
    for (Attribute each : entity.allAttributes()) {
      components.add(
          new Component(
              each.name,
              each.declared(),
              each.isNullable(),
              annotations.of(entity, each),
              each.comment));
    }
    for (Association each : entity.allAssociations()) {
      components.add(
          new Component(
              each.name(),
              each.declared(),
              true,
              List.of(Annotations.of(entity, each)),
              each.comment()));
    }
  }

  TypeSpec.Builder type() {
    TypeSpec.Builder type =
        entity.concrete
            ? TypeSpec.recordBuilder(entity.type)
            : TypeSpec.interfaceBuilder(entity.type).addModifiers(SEALED);
    type.addModifiers(PUBLIC)
        .addJavadoc(
            Prose.javadoc(
                entity.comment == null || entity.comment.isBlank()
                    ? "A row of the "
                        + (entity.view ? "view " : "table ")
                        + entity.root().table
                        + "."
                    : entity.comment))
        .addAnnotations(annotations.of(entity));
    if (entity.parent != null) {
      type.addSuperinterface(entity.parent.type);
    }
    type.addSuperinterfaces(entity.interfaces);
    addConstants(type);
    if (entity.concrete) {
      fillRecord(type);
    } else {
      fillInterface(type);
    }
    if (entity.parent == null && entity.key.size() > 1) {
      type.addType(key());
    }
    return type;
  }

  private void fillRecord(TypeSpec.Builder type) {
    CodeBlock parameters =
        components.stream()
            .map(each -> Prose.tag("@param " + each.name(), each.comment()))
            .collect(CodeBlock.joining(""));
    if (!parameters.isEmpty()) {
      type.addJavadoc("\n").addJavadoc(parameters);
    }
    type.recordConstructor(
        MethodSpec.constructorBuilder()
            .addParameters(
                components.stream()
                    .map(
                        each ->
                            ParameterSpec.builder(each.type(), each.name())
                                .addAnnotations(each.annotations())
                                .build())
                    .toList())
            .build());
    new BuilderWriter(entity.type, nested("Builder"), components).addTo(type);
    Map<String, Behaviour> nearest = new LinkedHashMap<>();
    entity
        .lineage()
        .forEach(each -> each.behaviours.forEach(method -> nearest.put(method.name(), method)));
    nearest.values().forEach(method -> type.addMethod(implementation(method)));
    if (components.stream().anyMatch(each -> each.bare() instanceof ArrayTypeName)
        && !nearest.containsKey("equals")
        && !nearest.containsKey("hashCode")) {
      addEquality(type);
    }
  }

  private void fillInterface(TypeSpec.Builder type) {
    entity.subclasses.forEach(each -> type.addPermittedSubclass(each.type));
    List<String> own =
        Stream.concat(
                Attribute.names(entity.attributes).stream(),
                entity.associations.stream().map(Association::name))
            .toList();
    components.stream()
        .filter(each -> own.contains(each.name()))
        .forEach(
            each ->
                type.addMethod(
                    MethodSpec.methodBuilder(each.name())
                        .addJavadoc(Prose.javadoc(each.comment()))
                        .addModifiers(PUBLIC, ABSTRACT)
                        .returns(each.type())
                        .build()));
    entity.behaviours.forEach(
        method -> type.addMethod(signature(method).addModifiers(ABSTRACT).build()));
  }

  private void addConstants(TypeSpec.Builder type) {
    Scope names = Scope.exact();
    components.forEach(each -> names.add(each.name()));
    entity.allAttributes().stream()
        .filter(each -> each.persistent)
        .forEach(each -> type.addField(constant(names, each.name, each.form.type())));
    entity.allAssociations().stream()
        .filter(each -> !each.isToMany())
        .forEach(each -> type.addField(constant(names, each.name(), each.declared())));
  }

  private FieldSpec constant(Scope names, String property, TypeName value) {
    String name = Words.constant(property);
    FieldSpec.Builder field =
        FieldSpec.builder(
            ParameterizedTypeName.get(ClassName.get(Field.class), entity.type, value),
            names.claim(name, name + "_FIELD"),
            PUBLIC,
            STATIC,
            FINAL);
    CodeBlock token = CodeBlock.of("$T.class", value);
    if (value instanceof ParameterizedTypeName generic) {
      field.addAnnotation(
          new Annotations.Mark(SuppressWarnings.class).text("value", "unchecked").build());
      token =
          CodeBlock.of(
              "($T<$T>) ($T<?>) $T.class", Class.class, value, Class.class, generic.rawType());
    }
    return field
        .initializer("$Z$T.of($T.class, $S, $L)", Field.class, entity.type, property, token)
        .build();
  }

  private TypeSpec key() {
    return TypeSpec.recordBuilder(nested("Key"))
        .addJavadoc("The primary key, as a store takes it.\n")
        .addModifiers(PUBLIC, STATIC)
        .recordConstructor(
            MethodSpec.constructorBuilder()
                .addParameters(
                    entity.primaryKey().stream()
                        .map(part -> ParameterSpec.builder(part.form.unboxed(), part.name).build())
                        .toList())
                .build())
        .build();
  }

  /** A nested class would hide a class of its name that the hierarchy is, or holds. */
  private ClassName nested(String name) {
    Scope used = Scope.exact();
    entity
        .root()
        .family()
        .flatMap(
            each ->
                Stream.of(
                        Stream.of(each.type),
                        each.attributes.stream().map(value -> value.form.type()),
                        each.associations.stream().map(Association::declared))
                    .<TypeName>flatMap(types -> types))
        .flatMap(type -> Stream.of(type.toString().split("[.<>\\[]", -1)))
        .forEach(used::add);
    return entity.type.nestedClass(used.claim(name, entity.name + name));
  }

  private MethodSpec implementation(Behaviour method) {
    MethodSpec.Builder spec = signature(method);
    if (entity.lineage().stream()
        .anyMatch(
            each ->
                !each.equals(entity)
                    && each.behaviours.stream()
                        .anyMatch(other -> other.name().equals(method.name())))) {
      spec.addAnnotation(Override.class);
    }
    return spec.addStatement(
            "$L$T.$L($L)",
            method.result().equals(TypeName.VOID) ? "" : "return ",
            requireNonNullElse(method.body(), entity.type.peerClass(entity.name + "Methods")),
            method.name(),
            Stream.concat(
                    Stream.of("this"), method.parameters().stream().map(Behaviour.Parameter::name))
                .collect(joining(", ")))
        .build();
  }

  private static MethodSpec.Builder signature(Behaviour method) {
    MethodSpec.Builder spec =
        MethodSpec.methodBuilder(method.name())
            .addJavadoc(Prose.javadoc(method.comment()))
            .addModifiers(PUBLIC)
            .returns(method.result())
            .addExceptions(method.thrown());
    for (Behaviour.Parameter parameter : method.parameters()) {
      spec.addParameter(parameter.type(), parameter.name())
          .addJavadoc(Prose.tag("@param " + parameter.name(), parameter.comment()));
    }
    if (method.deprecated() != null) {
      spec.addAnnotation(Deprecated.class)
          .addJavadoc(Prose.tag("@deprecated", method.deprecated()));
    }
    return spec;
  }

  /** A record would compare its arrays by identity. */
  private void addEquality(TypeSpec.Builder type) {
    type.addMethod(
        MethodSpec.methodBuilder("equals")
            .addAnnotation(Override.class)
            .addModifiers(PUBLIC)
            .returns(boolean.class)
            .addParameter(Component.nullable(ClassName.OBJECT), "other")
            .addStatement(
                "return other instanceof $T that\n&& $L",
                entity.type,
                components.stream()
                    .map(
                        each ->
                            CodeBlock.of(
                                "$1T.deepEquals(this.$2L, that.$2L)", Objects.class, each.name()))
                    .collect(CodeBlock.joining("\n&& ")))
            .build());
    type.addMethod(
        MethodSpec.methodBuilder("hashCode")
            .addAnnotation(Override.class)
            .addModifiers(PUBLIC)
            .returns(int.class)
            .addStatement(
                "return $T.deepHashCode(new $T[] {$L})",
                Arrays.class,
                Object.class,
                Component.names(components))
            .build());
  }
}
