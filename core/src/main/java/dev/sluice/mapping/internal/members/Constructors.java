package dev.sluice.mapping.internal.members;

import dev.sluice.error.MappingException;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Modifier;
import java.lang.reflect.Parameter;
import java.lang.reflect.RecordComponent;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Chooses the constructor that makes a class's objects. */
final class Constructors {
  /**
   * @param members for each parameter, the index of the member that it sets
   */
  record Choice(Executable constructor, List<Integer> members) {}

  private Constructors() {}

  /**
   * The marked one, a record's canonical one, one without arguments, or else the one that takes
   * most members.
   */
  static Choice choose(Class<?> type, List<Member> members, Predicate<Executable> isMarked) {
    List<Executable> marked = Creator.candidates(type).filter(isMarked).toList();
    if (marked.size() > 1) {
      throw new MappingException(
          type.getSimpleName() + " has several marked creators. Keep one mark.");
    } else if (marked.size() == 1) {
      return fit(marked.get(0), members)
          .orElseThrow(
              () ->
                  new MappingException(
                      type.getSimpleName()
                          + " has a marked creator whose parameters do not have the names and types of its properties. Name them so, and compile with -parameters."));
    }
    if (Modifier.isAbstract(type.getModifiers())) {
      throw new MappingException(
          type.getSimpleName()
              + " is abstract. Map a concrete class, or mark it with @Inheritance.");
    }
    List<Class<?>> usual =
        type.isRecord()
            ? Stream.of(type.getRecordComponents()).<Class<?>>map(RecordComponent::getType).toList()
            : List.of();
    List<Constructor<?>> all =
        Stream.of(type.getDeclaredConstructors()).filter(each -> !each.isSynthetic()).toList();
    for (Constructor<?> constructor : all) {
      if (List.of(constructor.getParameterTypes()).equals(usual)) {
        return new Choice(constructor, IntStream.range(0, usual.size()).boxed().toList());
      }
    }
    List<Choice> fitting =
        all.stream()
            .flatMap(constructor -> fit(constructor, members).stream())
            .sorted(Comparator.comparingInt(choice -> -choice.members.size()))
            .toList();
    if (fitting.isEmpty()) {
      throw new MappingException(
          type.getSimpleName()
              + " has no constructor without arguments, and none whose parameters are named after its properties. Add one (it may be private, and a nested class must be static), compile with -parameters or -g, or make it a record.");
    } else if (fitting.size() > 1
        && fitting.get(1).members.size() == fitting.get(0).members.size()) {
      throw new MappingException(
          type.getSimpleName()
              + " has several constructors that could make it. Add one that takes all of its properties, or one without arguments.");
    }
    return fitting.get(0);
  }

  /** Where the names are not known, only a type that one member alone has can tell. */
  private static Optional<Choice> fit(Executable constructor, List<Member> members) {
    Optional<List<String>> names = names(constructor);
    List<Integer> taken = new ArrayList<>();
    for (Class<?> type : constructor.getParameterTypes()) {
      Optional<String> name = names.map(all -> all.get(taken.size()));
      List<Integer> found =
          IntStream.range(0, members.size())
              .filter(
                  i ->
                      name.orElse(members.get(i).name()).equals(members.get(i).name())
                          && takes(type, members.get(i)))
              .boxed()
              .toList();
      if (found.size() != 1 || taken.containsAll(found)) {
        return Optional.empty();
      }
      taken.addAll(found);
    }
    return Optional.of(new Choice(constructor, taken));
  }

  private static boolean takes(Class<?> parameter, Member member) {
    return parameter.isAssignableFrom(member.type())
        || parameter == Members.box(member.type())
        || (member.optional() && parameter == Optional.class);
  }

  private static Optional<List<String>> names(Executable constructor) {
    List<Parameter> parameters = List.of(constructor.getParameters());
    return parameters.stream().allMatch(Parameter::isNamePresent)
        ? Optional.of(parameters.stream().map(Parameter::getName).toList())
        : constructor instanceof Constructor<?> real
            ? ClassFile.of(real.getDeclaringClass()).parameterNames(real)
            : Optional.empty();
  }
}
