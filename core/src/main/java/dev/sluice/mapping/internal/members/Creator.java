package dev.sluice.mapping.internal.members;

import dev.sluice.error.MappingException;
import dev.sluice.seal.Seal;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Makes an object from the value of each member: through its constructor, and then its setters. */
public final class Creator {
  /** Stands for a member that is to keep what the constructor gave it. */
  private static final Object UNSET = new Object();

  private static final ClassValue<Boolean> IMMUTABLE =
      new ClassValue<>() {
        @Override
        protected Boolean computeValue(Class<?> type) {
          return type.isRecord()
              || (Stream.of(type.getDeclaredConstructors())
                      .allMatch(each -> each.getParameterCount() > 0)
                  && Members.fields(type).stream()
                      .allMatch(field -> Modifier.isFinal(field.getModifiers())));
        }
      };

  private final Member[] members;
  private final boolean immutable;
  private final Executable executable;
  private final MethodHandle constructor;

  /** The member that each parameter takes; null if they take all, in order. */
  private final int @Nullable [] arguments;

  private final int[] setAfterwards;
  private final boolean[] isRelation;
  private final List<Member> relations;
  private final Unloaded[] relationsAsArguments;
  private final Unloaded[] relationsSet;

  /** For a class with no relations and no marked creator. */
  public Creator(Class<?> type, List<Member> members) {
    this(type, members, index -> false, candidate -> false);
  }

  public Creator(
      Class<?> type, List<Member> members, IntPredicate relation, Predicate<Executable> isMarked) {
    Constructors.Choice choice = Constructors.choose(type, members, isMarked);
    this.executable = choice.constructor();
    List<Integer> taken = choice.members();
    List<Integer> all = IntStream.range(0, members.size()).boxed().toList();
    this.members = members.toArray(Member[]::new);
    this.immutable = isImmutable(type);
    this.constructor = spreading(choice, members);
    this.arguments = taken.equals(all) ? null : taken.stream().mapToInt(i -> i).toArray();
    this.setAfterwards =
        all.stream()
            .filter(i -> !taken.contains(i) && members.get(i).setter() != null)
            .mapToInt(i -> i)
            .toArray();
    this.isRelation = new boolean[members.size()];
    all.forEach(i -> isRelation[i] = relation.test(i));
    this.relations = all.stream().filter(relation::test).map(members::get).toList();
    this.relationsAsArguments =
        taken.stream()
            .filter(relation::test)
            .map(i -> new Unloaded(taken.indexOf(i), members.get(i)))
            .toArray(Unloaded[]::new);
    this.relationsSet =
        IntStream.of(setAfterwards)
            .filter(relation)
            .mapToObj(i -> new Unloaded(i, members.get(i)))
            .toArray(Unloaded[]::new);
  }

  /** An instance of a class that needs no values, such as a converter. */
  public static Object withoutArguments(Class<?> type) {
    return new Creator(type, List.of()).create(new Object[0]);
  }

  /** Whether a change makes another object: a record, or final fields that a constructor takes. */
  public static boolean isImmutable(Class<?> type) {
    return IMMUTABLE.get(type);
  }

  /** The constructors of a class, and its static methods that give an instance. */
  public static Stream<Executable> candidates(Class<?> type) {
    return Stream.concat(
        Stream.of(type.getDeclaredConstructors()),
        Stream.of(type.getDeclaredMethods())
            .filter(
                method ->
                    Modifier.isStatic(method.getModifiers()) && method.getReturnType() == type));
  }

  public Executable executable() {
    return executable;
  }

  /** Whether the member's value reaches the object. */
  public boolean sets(int index) {
    return arguments == null
        || members[index].setter() != null
        || IntStream.of(arguments).anyMatch(taken -> taken == index);
  }

  public boolean isImmutable() {
    return immutable;
  }

  public List<Member> relations() {
    return relations;
  }

  /** What to give for a member that has no value. */
  public @Nullable Object nothingFor(int index) {
    return isRelation[index]
        ? null
        : Arrays.binarySearch(setAfterwards, index) >= 0 ? UNSET : members[index].zero();
  }

  /** A relation that is null is not loaded. */
  public Object create(@Nullable Object[] values) {
    @Nullable Object[] given = values;
    if (arguments != null) {
      given = new Object[arguments.length];
      for (int i = 0; i < given.length; i++) {
        given[i] = values[arguments[i]];
      }
    }
    Object built =
        relationsAsArguments.length == 0
            ? call(constructor, given)
            : Unloaded.construct(constructor, given, relationsAsArguments);
    for (Unloaded relation : relationsSet) {
      if (values[relation.position()] == null) {
        relation.clear(built);
      }
    }
    for (int i : setAfterwards) {
      if (values[i] == null ? !isRelation[i] : !UNSET.equals(values[i])) {
        members[i].set(built, values[i]);
      }
    }
    return built;
  }

  static Object call(MethodHandle constructor, @Nullable Object[] arguments) {
    try {
      return (Object) constructor.invokeExact(arguments);
    } catch (Throwable e) {
      throw Seal.signallable(e);
    }
  }

  private static MethodHandle spreading(Constructors.Choice choice, List<Member> members) {
    try {
      Executable chosen = Members.open(choice.constructor());
      MethodHandle handle =
          (chosen instanceof Method factory
                  ? MethodHandles.lookup().unreflect(factory)
                  : MethodHandles.lookup().unreflectConstructor((Constructor<?>) chosen))
              .asFixedArity();
      int count = choice.members().size();
      for (int i = 0; i < count; i++) {
        handle = Optionals.wrapping(handle, i, members.get(choice.members().get(i)).optional());
      }
      return handle.asType(MethodType.genericMethodType(count)).asSpreader(Object[].class, count);
    } catch (IllegalAccessException e) {
      throw new MappingException(
          choice.constructor().getDeclaringClass().getSimpleName()
              + " has a constructor that cannot be reached.",
          e);
    }
  }
}
