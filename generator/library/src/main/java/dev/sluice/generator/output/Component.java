package dev.sluice.generator.output;

import com.palantir.javapoet.AnnotationSpec;
import com.palantir.javapoet.CodeBlock;
import com.palantir.javapoet.TypeName;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A component of a record, whether it holds a value or a relation. */
record Component(
    String name,
    TypeName bare,
    boolean nullable,
    List<AnnotationSpec> annotations,
    @Nullable String comment) {
  static TypeName nullable(TypeName type) {
    return type.box().annotated(AnnotationSpec.builder(Nullable.class).build());
  }

  TypeName type() {
    return nullable ? nullable(bare) : bare;
  }

  static CodeBlock names(List<Component> components) {
    return components.stream()
        .map(each -> CodeBlock.of("$L", each.name))
        .collect(CodeBlock.joining(",$W"));
  }
}
