package dev.sluice.generator.domain;

import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import javax.lang.model.SourceVersion;

/** Names that must differ from each other. */
public final class Scope {
  /**
   * What a record cannot have as a component, what its generated methods are called, and the roots
   * of the qualified names that a field would hide.
   */
  private static final List<String> NOT_PROPERTIES =
      List.of(
          "clone",
          "finalize",
          "getClass",
          "hashCode",
          "notify",
          "notifyAll",
          "toString",
          "wait",
          "equals",
          "builder",
          "toBuilder",
          "yield",
          "java",
          "dev");

  private final Set<String> taken = new HashSet<>();
  private final UnaryOperator<String> fold;

  private Scope(UnaryOperator<String> fold) {
    this.fold = fold;
  }

  public static Scope exact() {
    return new Scope(name -> name);
  }

  /** For classes, whose files some systems tell apart only by more than case. */
  public static Scope ofClasses() {
    return new Scope(name -> name.toLowerCase(Locale.ROOT));
  }

  /** For properties, whose {@code with} methods must differ too. */
  public static Scope ofProperties() {
    Scope scope = new Scope(Words::capital);
    NOT_PROPERTIES.forEach(scope::add);
    return scope;
  }

  public static boolean isIdentifier(String name) {
    return SourceVersion.isIdentifier(name)
        && !SourceVersion.isKeyword(name)
        && name.codePoints().allMatch(c -> c == '_' || Character.isLetterOrDigit(c));
  }

  public static boolean isClassName(String name) {
    return isIdentifier(name)
        && !Set.of("record", "var", "yield", "sealed", "permits").contains(name);
  }

  public static boolean isQualifiedName(String name) {
    return Stream.of(name.split("\\.", -1)).allMatch(Scope::isIdentifier);
  }

  /** Takes a name, and tells whether it was free. */
  public boolean add(String name) {
    return taken.add(fold.apply(name));
  }

  /** Takes the first choice that is free and no keyword, or else the last with a number. */
  public String claim(String... choices) {
    for (String choice : choices) {
      if (!SourceVersion.isKeyword(choice) && add(choice)) {
        return choice;
      }
    }
    int number = 2;
    while (!add(choices[choices.length - 1] + number)) {
      number++;
    }
    return choices[choices.length - 1] + number;
  }
}
