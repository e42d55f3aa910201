package dev.sluice.generator.output;

import static java.util.Objects.requireNonNullElse;
import static javax.lang.model.element.Modifier.FINAL;
import static javax.lang.model.element.Modifier.PRIVATE;
import static javax.lang.model.element.Modifier.PUBLIC;

import com.palantir.javapoet.ClassName;
import com.palantir.javapoet.CodeBlock;
import com.palantir.javapoet.MethodSpec;
import com.palantir.javapoet.TypeName;
import com.palantir.javapoet.TypeSpec;
import dev.sluice.generator.domain.Enumeration;
import dev.sluice.mapping.EnumCode;
import java.util.List;

/** Writes an enum, with codes unless its constants are named just as they are stored. */
final class EnumWriter {
  private EnumWriter() {}

  static TypeSpec.Builder type(Enumeration enumeration, boolean alwaysCoded) {
    List<Enumeration.Option> options = enumeration.options();
    boolean coded =
        alwaysCoded
            || options.stream().anyMatch(option -> !option.constant().equals(option.code()));
    TypeSpec.Builder type =
        TypeSpec.enumBuilder(enumeration.type())
            .addModifiers(PUBLIC)
            .addJavadoc(Prose.javadoc(enumeration.comment()));
    TypeName code = enumeration.code().unboxed();
    for (Enumeration.Option option : options) {
      CodeBlock arguments =
          alwaysCoded
              ? CodeBlock.of(
                  "$L, $S",
                  literal(code, option.code()),
                  requireNonNullElse(option.display(), option.code()))
              : coded ? literal(code, option.code()) : CodeBlock.of("");
      type.addEnumConstant(
          option.constant(),
          TypeSpec.anonymousClassBuilder(arguments)
              .addJavadoc(Prose.javadoc(option.comment()))
              .build());
    }
    if (coded) {
      MethodSpec.Builder constructor = MethodSpec.constructorBuilder();
      MethodSpec.Builder stored =
          property(type, constructor, code, "code")
              .addJavadoc("What stands for it in a column or a document.\n")
              .addAnnotation(EnumCode.class);
      type.addMethod(stored.build());
      if (alwaysCoded) {
        type.addMethod(
            property(type, constructor, ClassName.get(String.class), "display")
                .addJavadoc("What to show for it.\n")
                .build());
      }
      type.addMethod(constructor.build());
    }
    return type;
  }

  private static MethodSpec.Builder property(
      TypeSpec.Builder owner, MethodSpec.Builder constructor, TypeName type, String name) {
    owner.addField(type, name, PRIVATE, FINAL);
    constructor.addParameter(type, name).addStatement("this.$1L = $1L", name);
    return MethodSpec.methodBuilder(name)
        .addModifiers(PUBLIC)
        .returns(type)
        .addStatement("return $L", name);
  }

  private static CodeBlock literal(TypeName type, String code) {
    if (!type.isPrimitive()) {
      return CodeBlock.of("$S", code);
    } else if (type.equals(TypeName.CHAR)) {
      return CodeBlock.of("$S.charAt(0)", code);
    }
    return type.equals(TypeName.INT)
        ? CodeBlock.of("$L", code)
        : type.equals(TypeName.LONG)
            ? CodeBlock.of("$LL", code)
            : CodeBlock.of("($T) $L", type, code);
  }
}
