package dev.sluice.generator.output;

import static javax.lang.model.element.Modifier.FINAL;
import static javax.lang.model.element.Modifier.PRIVATE;
import static javax.lang.model.element.Modifier.PUBLIC;
import static javax.lang.model.element.Modifier.STATIC;

import com.palantir.javapoet.ClassName;
import com.palantir.javapoet.CodeBlock;
import com.palantir.javapoet.MethodSpec;
import com.palantir.javapoet.TypeSpec;
import dev.sluice.generator.domain.Words;
import java.util.List;
import java.util.Objects;

/** Gives a record its builder and its {@code with} methods. */
record BuilderWriter(ClassName owner, ClassName builder, List<Component> components) {
  void addTo(TypeSpec.Builder type) {
    type.addMethod(
        MethodSpec.methodBuilder("builder")
            .addJavadoc("A builder with nothing set.\n")
            .addModifiers(PUBLIC, STATIC)
            .returns(builder)
            .addStatement("return new $T()", builder)
            .build());
    type.addMethod(
        MethodSpec.methodBuilder("toBuilder")
            .addJavadoc("A builder with these values.\n")
            .addModifiers(PUBLIC)
            .returns(builder)
            .addStatement(
                "return new $T()$L",
                builder,
                components.stream()
                    .map(each -> CodeBlock.of("$Z.$1L($1L)", each.name()))
                    .collect(CodeBlock.joining("")))
            .build());
    CodeBlock all = Component.names(components);
    for (Component component : components) {
      type.addMethod(
          MethodSpec.methodBuilder("with" + Words.capital(component.name()))
              .addModifiers(PUBLIC)
              .returns(owner)
              .addParameter(component.type(), component.name())
              .addStatement("return new $T($L)", owner, all)
              .build());
    }
    type.addType(builderClass());
  }

  private TypeSpec builderClass() {
    TypeSpec.Builder type =
        TypeSpec.classBuilder(builder)
            .addJavadoc("Takes the components by name.\n")
            .addModifiers(PUBLIC, STATIC, FINAL)
            .addMethod(MethodSpec.constructorBuilder().addModifiers(PRIVATE).build());
    for (Component each : components) {
      type.addField(Component.nullable(each.bare()), each.name(), PRIVATE);
      type.addMethod(
          MethodSpec.methodBuilder(each.name())
              .addJavadoc(Prose.javadoc(each.comment()))
              .addModifiers(PUBLIC)
              .returns(builder)
              .addParameter(each.type(), each.name())
              .addStatement("this.$1L = $1L", each.name())
              .addStatement("return this")
              .build());
    }
    CodeBlock values =
        components.stream()
            .map(
                each ->
                    each.nullable()
                        ? CodeBlock.of("$L", each.name())
                        : CodeBlock.of(
                            "$T.requireNonNull($L, $S)",
                            Objects.class,
                            each.name(),
                            owner.simpleName() + "." + each.name() + " is not set"))
            .collect(CodeBlock.joining(",\n"));
    return type.addMethod(
            MethodSpec.methodBuilder("build")
                .addJavadoc("The record. It fails if a component that cannot be null is not set.\n")
                .addModifiers(PUBLIC)
                .returns(owner)
                .addStatement("return new $T(\n$L)", owner, values)
                .build())
        .build();
  }
}
