package dev.sluice.generator.model;

import static java.util.Objects.requireNonNull;

import dev.sluice.generator.domain.Constraints;
import dev.sluice.generator.domain.Domain;
import dev.sluice.generator.domain.Findings;
import dev.sluice.generator.domain.Scope;
import java.io.IOException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** Makes a domain of a model file, or fails with all of its faults. */
public final class ModelReader {
  private ModelReader() {}

  /** A package that is given goes before the model's own namespace. */
  public static Domain read(Path file, @Nullable String givenPackage, Findings findings)
      throws IOException {
    Domain domain =
        Includes.merge(file, findings).map(family -> read(family, givenPackage)).orElse(null);
    findings.requireNoFault();
    return requireNonNull(domain);
  }

  private static Domain read(Node family, @Nullable String givenPackage) {
    String packageName = givenPackage != null ? givenPackage : family.text("namespace", "");
    if (!Scope.isQualifiedName(packageName)) {
      family.fault(
          "namespace", "needs a namespace that is a Java package, such as com.acme.travel.");
    }
    if (!family.name().matches("[\\p{L}\\p{N}_ .-]*")) {
      family.fault("name", "has a name that a file cannot have. Use letters and digits.");
    }
    Types types = new Types(packageName);
    family
        .children(Tag.ENUMERATION)
        .forEach(node -> Enumerations.read(node, types).ifPresent(types::add));
    Classes classes = new Classes(family, types);
    Relationships relationships = new Relationships(family, classes);
    Constraints constraints = relationships.constraints();
    classes.check();
    new Methods(classes, types).read();
    Routes routes = new Routes(classes, relationships, types);
    return new Domain(
        packageName,
        family.name(),
        family.comment(),
        classes.all(),
        types.enumerations(),
        constraints,
        family.children(Tag.XML_SCHEMA).stream().map(routes::read).toList());
  }
}
