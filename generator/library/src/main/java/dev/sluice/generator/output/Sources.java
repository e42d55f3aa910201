package dev.sluice.generator.output;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;
import static javax.lang.model.element.Modifier.FINAL;
import static javax.lang.model.element.Modifier.PRIVATE;
import static javax.lang.model.element.Modifier.PUBLIC;
import static javax.lang.model.element.Modifier.STATIC;

import com.palantir.javapoet.ArrayTypeName;
import com.palantir.javapoet.ClassName;
import com.palantir.javapoet.CodeBlock;
import com.palantir.javapoet.JavaFile;
import com.palantir.javapoet.MethodSpec;
import com.palantir.javapoet.ParameterizedTypeName;
import com.palantir.javapoet.TypeName;
import com.palantir.javapoet.TypeSpec;
import com.palantir.javapoet.WildcardTypeName;
import dev.sluice.generator.domain.Domain;
import dev.sluice.generator.domain.Entity;
import dev.sluice.generator.domain.Route;
import dev.sluice.generator.domain.Scope;
import dev.sluice.generator.domain.TypeNames;
import dev.sluice.mapping.Mappings;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.NullMarked;

/** The text of each file of a domain, by its name within the package. */
public final class Sources {
  /** The classes that are copied beside those of the XML routes. */
  public static final List<String> COPIED = List.of("XmlRoute", "XmlImport");

  private final Domain domain;
  private final List<String> names;
  private final Scope classes = Scope.ofClasses();
  private final SortedMap<String, String> files = new TreeMap<>();

  /** The generated classes that hide one of {@code java.lang}. */
  private final List<String> hiding;

  private Sources(Domain domain) {
    this.domain = domain;
    this.names =
        Stream.concat(
                domain.entities().stream().map(each -> each.name),
                domain.enumerations().stream().map(each -> each.type().simpleName()))
            .toList();
    names.forEach(classes::add);
    this.hiding = names.stream().filter(TypeNames::isInJavaLang).toList();
  }

  public static SortedMap<String, String> of(Domain domain) {
    Sources sources = new Sources(domain);
    sources.addAll();
    return sources.files;
  }

  /** A class that has only static members. */
  static TypeSpec.Builder holder(ClassName name) {
    return TypeSpec.classBuilder(name)
        .addModifiers(PUBLIC, FINAL)
        .addMethod(MethodSpec.constructorBuilder().addModifiers(PRIVATE).build());
  }

  private void addAll() {
    boolean fromModel = domain.family() != null;
    Annotations annotations = new Annotations(fromModel);
    for (Entity entity : domain.entities()) {
      add(
          entity.existing
              ? new MappingWriter(entity).type(domain.packageName())
              : new EntityWriter(entity, annotations).type());
    }
    domain.enumerations().forEach(each -> add(EnumWriter.type(each, fromModel)));
    ClassName tables = ClassName.get(domain.packageName(), classes.claim("Tables", "AllTables"));
    add(tables(tables, fromModel));
    for (Route route : domain.routes()) {
      add(new RouteWriter(route, tables, names).type());
      files.put(route.name() + "XML.xsd", RouteXsd.of(route));
    }
    if (!domain.routes().isEmpty()) {
      COPIED.forEach(this::copy);
    }
    if (fromModel) {
      Stream.of("h2", "postgresql")
          .forEach(
              database ->
                  files.put(
                      domain.family() + "." + database + ".sql",
                      new DdlWriter(database).script(domain)));
    }
  }

  private TypeSpec.Builder tables(ClassName name, boolean withMappings) {
    CodeBlock roots =
        domain.entities().stream()
            .filter(each -> each.parent == null)
            .map(each -> CodeBlock.of("$T.class", each.type))
            .collect(CodeBlock.joining(",\n"));
    TypeName array =
        ArrayTypeName.of(
            ParameterizedTypeName.get(
                ClassName.get(Class.class), WildcardTypeName.subtypeOf(Object.class)));
    TypeSpec.Builder type =
        holder(name)
            .addJavadoc(
                Prose.javadoc(requireNonNullElse(domain.comment(), "The mapped classes together.")))
            .addMethod(
                MethodSpec.methodBuilder("all")
                    .addJavadoc(
                        "The class of each table and view, as {@code db.schema()} takes them.\n")
                    .addModifiers(PUBLIC, STATIC)
                    .returns(array)
                    .addStatement("return new $T {\n$L}", array, roots)
                    .build());
    if (withMappings) {
      CodeBlock existing =
          domain.entities().stream()
              .filter(each -> each.existing)
              .map(
                  each ->
                      CodeBlock.of(
                          "\n.with($T.mapping())",
                          new MappingWriter(each).name(domain.packageName())))
              .collect(CodeBlock.joining(""));
      type.addMethod(
          MethodSpec.methodBuilder("mappings")
              .addJavadoc(
                  "The mappings of the existing classes, for {@code Database.builder().mappings(...)}.\n")
              .addModifiers(PUBLIC, STATIC)
              .returns(Mappings.class)
              .addStatement("return $T.standard()$L", Mappings.class, existing)
              .build());
    }
    return type;
  }

  private void add(TypeSpec.Builder builder) {
    TypeSpec type =
        builder
            .addAnnotation(NullMarked.class)
            .alwaysQualify(hiding.toArray(String[]::new))
            .build();
    files.put(
        type.name() + ".java",
        RecordHeaders.spread(
            JavaFile.builder(domain.packageName(), type)
                .skipJavaLangImports(true)
                .build()
                .toString()
                .replace("= \n", "=\n")));
  }

  private void copy(String name) {
    try (InputStream source =
        requireNonNull(
            Sources.class.getResourceAsStream("/dev/sluice/generator/runtime/" + name + ".java"))) {
      String imports =
          hiding.stream().map(hidden -> "\nimport java.lang." + hidden + ";").collect(joining());
      files.put(
          name + ".java",
          new String(source.readAllBytes(), UTF_8)
              .replace("\r\n", "\n")
              .replace(
                  "package dev.sluice.generator.runtime;",
                  "package " + domain.packageName() + ";" + imports));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
