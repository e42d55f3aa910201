package dev.sluice.generator.model;

import com.palantir.javapoet.ArrayTypeName;
import com.palantir.javapoet.ClassName;
import com.palantir.javapoet.TypeName;
import dev.sluice.generator.domain.Enumeration;
import dev.sluice.generator.domain.Scope;
import dev.sluice.generator.domain.TypeNames;
import dev.sluice.generator.domain.ValueForm;
import dev.sluice.generator.output.Sources;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.lang.model.SourceVersion;

/** The names of a model's types, and what each means as an attribute or in a method. */
final class Types {
  private static final Pattern CONTAINER = Pattern.compile("(List|Set)<\\s*(.+?)\\s*>");

  final String packageName;
  private final Scope files = Scope.ofClasses();
  private final Map<String, ClassName> own = new HashMap<>();
  private final Map<String, Enumeration> enumerations = new LinkedHashMap<>();

  Types(String packageName) {
    this.packageName = packageName;
    Sources.COPIED.forEach(files::add);
  }

  /** The class of that name in the package, which no other element may then have. */
  ClassName declare(Node node, String name) {
    if (!Scope.isClassName(name)) {
      node.fault("has a name that a Java class cannot have. Choose another.");
      return ClassName.get(packageName, "Misnamed");
    } else if (!files.add(name)) {
      node.fault("would be written as " + name + ".java, and so would something else. Rename it.");
    }
    return ClassName.get(packageName, name);
  }

  void add(String name, ClassName type) {
    own.put(name, type);
  }

  void add(Enumeration enumeration) {
    enumerations.put(enumeration.type().simpleName(), enumeration);
    add(enumeration.type().simpleName(), enumeration.type());
  }

  List<Enumeration> enumerations() {
    return List.copyOf(enumerations.values());
  }

  /** The type of an attribute, if Sluice can store it. */
  Optional<ValueForm> stored(String text) {
    Matcher container = CONTAINER.matcher(text);
    if (container.matches()) {
      return element(container.group(2))
          .map(form -> form.in(container.group(1).equals("List") ? List.class : Set.class));
    } else if (text.endsWith("[]") && !text.equals("byte[]")) {
      String name = text.substring(0, text.length() - 2);
      return element(name)
          .map(
              form ->
                  new ValueForm(
                      ArrayTypeName.of(
                          SourceVersion.isKeyword(name) ? form.type().unbox() : form.type()),
                      form.sqlType().asArray(),
                      form.enumeration()));
    }
    return Optional.ofNullable(enumerations.get(text))
        .map(ValueForm::of)
        .or(() -> text.equals("Json") ? Optional.of(ValueForm.JSON) : ValueForm.builtIn(text));
  }

  /** The types that an attribute lists, each once. */
  List<TypeName> list(Node node, String attribute) {
    return TypeNames.split(node.text(attribute, "")).stream()
        .map(text -> java(node, attribute, text))
        .distinct()
        .toList();
  }

  TypeName java(Node node, String attribute, String text) {
    return TypeNames.parse(text, packageName, own)
        .orElseGet(
            () -> {
              node.fault(
                  attribute,
                  "names '"
                      + text
                      + "', which is no Java type. Spell it as in String or com.acme.Money.");
              return ClassName.OBJECT;
            });
  }

  private Optional<ValueForm> element(String text) {
    return stored(text).filter(ValueForm::canBeKey);
  }
}
