package dev.sluice.generator.model;

import com.palantir.javapoet.ClassName;
import com.palantir.javapoet.TypeName;
import dev.sluice.generator.domain.Association;
import dev.sluice.generator.domain.Attribute;
import dev.sluice.generator.domain.Behaviour;
import dev.sluice.generator.domain.Entity;
import dev.sluice.generator.domain.Scope;
import dev.sluice.generator.domain.Words;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Reads the methods, and reports those that would not compile. */
record Methods(Classes classes, Types types) {
  void read() {
    classes.all().stream()
        .filter(classes::isDeclared)
        .forEach(
            entity ->
                classes
                    .nodeOf(entity)
                    .children(Tag.METHOD)
                    .forEach(node -> entity.behaviours.add(method(entity, node))));
  }

  private Behaviour method(Entity entity, Node node) {
    boolean isAbstract = node.flag("abstract", false);
    if (isAbstract && !classes.nodeOf(entity).flag("abstract", false)) {
      node.fault("abstract", "is abstract, so " + entity.name + " must be too.");
    }
    List<Behaviour.Parameter> parameters = new ArrayList<>();
    for (Node each : node.children(Tag.PARAMETER)) {
      if (!Scope.isIdentifier(each.name())) {
        each.fault("has no Java name. Choose another.");
      }
      parameters.add(
          new Behaviour.Parameter(
              each.name(), types.java(each, "type", each.text("type", "")), each.comment()));
    }
    if (!Scope.isIdentifier(node.name()) || isTaken(entity, node.name(), parameters.size())) {
      node.fault("has a name that is taken or is no Java name. Choose another.");
    }
    Behaviour above =
        entity.lineage().stream()
            .flatMap(each -> each.behaviours.stream())
            .filter(each -> each.name().equals(node.name()))
            .reduce((far, near) -> near)
            .orElse(null);
    String result = node.text("type", "void");
    String deprecated = node.text("deprecated", "false");
    Behaviour method =
        new Behaviour(
            node.name(),
            result.equals("void") ? TypeName.VOID : types.java(node, "type", result),
            parameters,
            types.list(node, "throws"),
            isAbstract
                ? null
                : ClassName.get(types.packageName, entity.type.simpleName() + "Methods"),
            deprecated.matches("false|0|")
                ? (above == null ? null : above.deprecated())
                : deprecated.replaceFirst("^(true|1)$", ""),
            node.comment());
    if (above != null
        && (!above.parameterTypes().equals(method.parameterTypes())
            || !above.result().equals(method.result()))) {
      node.fault(
          "differs in its type or parameters from the method that it overrides. Declare them alike.");
    }
    return method;
  }

  private static boolean isTaken(Entity entity, String name, int parameters) {
    Stream<String> properties =
        entity
            .family()
            .flatMap(
                each ->
                    Stream.concat(
                        Attribute.names(each.allAttributes()).stream(),
                        each.allAssociations().stream().map(Association::name)));
    return parameters == 0
        ? Stream.concat(
                properties,
                Stream.of("builder", "toBuilder", "getClass", "wait", "notify", "notifyAll"))
            .anyMatch(name::equals)
        : parameters == 1
            && properties.anyMatch(property -> name.equals("with" + Words.capital(property)));
  }
}
