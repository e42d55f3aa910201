package dev.sluice.generator.output;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;
import static javax.lang.model.element.Modifier.FINAL;
import static javax.lang.model.element.Modifier.PRIVATE;
import static javax.lang.model.element.Modifier.PUBLIC;
import static javax.lang.model.element.Modifier.SEALED;
import static javax.lang.model.element.Modifier.STATIC;

import com.palantir.javapoet.AnnotationSpec;
import com.palantir.javapoet.ClassName;
import com.palantir.javapoet.CodeBlock;
import com.palantir.javapoet.FieldSpec;
import com.palantir.javapoet.MethodSpec;
import com.palantir.javapoet.ParameterSpec;
import com.palantir.javapoet.ParameterizedTypeName;
import com.palantir.javapoet.TypeName;
import com.palantir.javapoet.TypeSpec;
import com.palantir.javapoet.WildcardTypeName;
import dev.sluice.Database;
import dev.sluice.documents.xml.XmlAttribute;
import dev.sluice.documents.xml.XmlElement;
import dev.sluice.documents.xml.XmlType;
import dev.sluice.generator.domain.Attribute;
import dev.sluice.generator.domain.English;
import dev.sluice.generator.domain.Route;
import dev.sluice.generator.domain.Scope;
import dev.sluice.generator.domain.Words;
import dev.sluice.mapping.Column;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Publisher;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/**
 * Writes the class of an XML route: a record for each shape of element, which {@link Xml} binds,
 * and the steps that pair those with the model's classes.
 */
final class RouteWriter {
  private static final TypeName BYTES =
      ParameterizedTypeName.get(
          ClassName.get(Publisher.class), WildcardTypeName.subtypeOf(ByteBuffer.class));

  private final Route route;
  private final ClassName tables;
  private final ClassName name;
  private final ClassName runtime;
  private final ClassName top;
  private final TypeSpec.Builder type;
  private final Scope nested = Scope.ofClasses();

  /** The record or interface that stands for a step, and the code that describes the step. */
  private record Written(ClassName element, CodeBlock description) {}

  /** Several classes may share a step. */
  private final IdentityHashMap<Route.Step, Written> written = new IdentityHashMap<>();

  /** Its nested classes avoid the names of the model's own, which they would hide. */
  RouteWriter(Route route, ClassName tables, List<String> classes) {
    classes.forEach(nested::add);
    this.route = route;
    this.tables = tables;
    this.name = tables.peerClass(route.name() + "XML");
    this.runtime = tables.peerClass("XmlRoute");
    this.top = name.nestedClass(nested.claim("TopElement"));
    this.type = Sources.holder(name);
  }

  TypeSpec.Builder type() {
    type.addJavadoc(
        Prose.javadoc(
            requireNonNullElse(
                route.comment(),
                "Reads and writes the documents that " + name.simpleName() + ".xsd describes.")));
    type.addType(TypeSpec.interfaceBuilder(top).addModifiers(PRIVATE, SEALED).build());
    CodeBlock steps =
        route.steps().stream()
            .map(step -> step(step).description)
            .collect(CodeBlock.joining(",\n"));
    type.addField(
        FieldSpec.builder(ParameterizedTypeName.get(runtime, top), "ROUTE", PRIVATE, STATIC, FINAL)
            .initializer(
                "new $T<>($S, $T.class, $T.mappings(),$>$>\n$L)$<$<",
                runtime,
                route.name(),
                top,
                tables,
                steps)
            .build());
    type.addMethod(write());
    IntStream.range(0, route.steps().size()).forEach(index -> type.addMethod(read(index)));
    return type.addMethod(
        MethodSpec.methodBuilder("importInto")
            .addJavadoc(
                "Stores a document in one transaction, and emits how many top elements it had.\n")
            .addModifiers(PUBLIC, STATIC)
            .returns(ParameterizedTypeName.get(Mono.class, Long.class))
            .addParameter(Database.class, "db")
            .addParameter(BYTES, "document")
            .addStatement("return ROUTE.importInto(db, document)")
            .build());
  }

  private MethodSpec write() {
    MethodSpec.Builder method =
        MethodSpec.methodBuilder("write")
            .addJavadoc("A document, written as it is requested. An error leaves it unfinished.\n")
            .addModifiers(PUBLIC, STATIC)
            .returns(ParameterizedTypeName.get(Flux.class, ByteBuffer.class));
    Scope parameters = Scope.exact();
    List<CodeBlock> sources = new ArrayList<>();
    for (Route.Step step : route.steps()) {
      String plain =
          step.many() ? English.plural(Words.property(step.name())) : Words.property(step.name());
      String parameter = parameters.claim(plain, plain + "Value");
      method.addParameter(
          step.many()
              ? ParameterizedTypeName.get(
                  ClassName.get(Publisher.class), WildcardTypeName.subtypeOf(step.base().type))
              : step.base().type,
          parameter);
      sources.add(
          step.many()
              ? CodeBlock.of("$L", parameter)
              : CodeBlock.of("$T.just($L)", Mono.class, parameter));
    }
    return method.addStatement("return ROUTE.write($L)", CodeBlock.join(sources, ", ")).build();
  }

  private MethodSpec read(int index) {
    Route.Step step = route.steps().get(index);
    return MethodSpec.methodBuilder(
            route.steps().size() == 1
                ? "read"
                : "read" + Words.capital(Words.property(step.name())))
        .addJavadoc(
            Prose.javadoc(
                requireNonNullElse(
                    step.comment(),
                    "What a document has as "
                        + step.name()
                        + ". Whatever the route leaves out is null, or zero.")))
        .addModifiers(PUBLIC, STATIC)
        .returns(
            ParameterizedTypeName.get(
                ClassName.get(step.many() ? Flux.class : Mono.class), step.base().type))
        .addParameter(BYTES, "document")
        .addStatement(
            "return ROUTE.$L($L, $T.class, document)",
            step.many() ? "read" : "readOne",
            index,
            step.base().type)
        .build();
  }

  private Written step(Route.Step step) {
    Written known = written.get(step);
    if (known == null) {
      known =
          step.flat()
              ? new Written(top, describe(step, null, List.of(shape(step.variants().get(0), null))))
              : elements(step);
      written.put(step, known);
    }
    return known;
  }

  private Written elements(Route.Step step) {
    boolean atTop = step.via() == null;
    ClassName choice =
        step.variants().size() == 1
            ? null
            : name.nestedClass(nested.claim(step.base().name + "Choice"));
    ClassName element = choice;
    List<CodeBlock> shapes = new ArrayList<>();
    for (Route.Variant variant : step.variants()) {
      ClassName own = name.nestedClass(nested.claim(variant.entity().name + "Element"));
      addRecord(
          own,
          atTop && choice == null ? step.name() : variant.entity().name,
          choice == null && atTop ? top : choice,
          Route.slots(step, variant).stream().map(this::component).toList());
      shapes.add(shape(variant, own));
      element = requireNonNullElse(element, own);
    }
    ClassName wrapper = null;
    if (choice != null) {
      type.addType(TypeSpec.interfaceBuilder(choice).addModifiers(PRIVATE, SEALED).build());
      if (atTop) {
        wrapper = name.nestedClass(nested.claim(step.base().name + "Wrapper"));
        addRecord(
            wrapper,
            step.name(),
            top,
            List.of(
                ParameterSpec.builder(choice, "value")
                    .addAnnotation(
                        new Annotations.Mark(XmlElement.class)
                            .flag("inline", true)
                            .number("min", 1)
                            .build())
                    .build()));
      }
    }
    return new Written(requireNonNull(element), describe(step, wrapper, shapes));
  }

  private void addRecord(
      ClassName own, String element, @Nullable ClassName parent, List<ParameterSpec> components) {
    type.addType(
        TypeSpec.recordBuilder(own)
            .addModifiers(PRIVATE)
            .addAnnotation(new Annotations.Mark(XmlType.class).text("value", element).build())
            .addSuperinterfaces(Stream.ofNullable(parent).toList())
            .recordConstructor(MethodSpec.constructorBuilder().addParameters(components).build())
            .build());
  }

  private ParameterSpec component(Route.Slot slot) {
    Route.Step step = slot.step();
    TypeName held =
        step == null
            ? requireNonNull(slot.value()).form.type()
            : step.many()
                ? ParameterizedTypeName.get(ClassName.get(List.class), step(step).element)
                : step(step).element;
    List<AnnotationSpec> annotations = new ArrayList<>();
    annotations.add(
        new Annotations.Mark(slot.isAttribute() ? XmlAttribute.class : XmlElement.class)
            .set(!slot.name().equals(slot.path()), "value", "$S", slot.name())
            .flag("nil", slot.nil())
            .build());
    new Annotations.Mark(Column.class)
        .flag("required", slot.required())
        .addUnlessEmpty(annotations);
    return ParameterSpec.builder(slot.required() ? held : Component.nullable(held), slot.path())
        .addAnnotations(annotations)
        .build();
  }

  private CodeBlock describe(Route.Step step, @Nullable ClassName wrapper, List<CodeBlock> shapes) {
    return CodeBlock.of(
        "new $T($S, $T.$L, $L, $T.of($>\n$L))$<",
        runtime.nestedClass("Step"),
        step.name(),
        runtime.nestedClass("Mode"),
        step.mode(),
        token(wrapper),
        List.class,
        CodeBlock.join(shapes, ",\n"));
  }

  private CodeBlock shape(Route.Variant variant, @Nullable ClassName element) {
    return CodeBlock.of(
        "new $1T($2T.class, $3L,$>\n/* key */ $4T.of($5L),\n/* values */ $4T.of($6L),\n/* needed */ $4T.of($7L),\n$4T.of($8L))$<",
        runtime.nestedClass("Shape"),
        variant.entity().type,
        token(element),
        List.class,
        Annotations.strings(Attribute.names(variant.key())),
        Annotations.strings(Attribute.names(variant.values())),
        Annotations.strings(variant.needed()),
        variant.nested().stream()
            .map(each -> step(each).description)
            .collect(CodeBlock.joining(",\n")));
  }

  private static CodeBlock token(@Nullable ClassName type) {
    return type == null ? CodeBlock.of("null") : CodeBlock.of("$T.class", type);
  }
}
