package dev.sluice.generator.runtime;

import static java.util.Objects.requireNonNull;

import dev.sluice.Database;
import dev.sluice.documents.DocumentException;
import dev.sluice.documents.xml.Xml;
import dev.sluice.error.InvalidInputException;
import dev.sluice.mapping.Mappings;
import dev.sluice.mapping.Model;
import dev.sluice.mapping.Outline;
import dev.sluice.mapping.Relation;
import java.lang.reflect.Array;
import java.lang.reflect.Constructor;
import java.lang.reflect.Method;
import java.lang.reflect.RecordComponent;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.jspecify.annotations.NullMarked;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Publisher;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/**
 * Moves objects to and from the records that stand for their elements.
 *
 * @param <E> the type of the elements at the top
 */
@NullMarked
final class XmlRoute<E> {
  /** How an import treats the objects of a step. */
  enum Mode {
    INSERT,
    CHECK_DB,
    KEY_ONLY
  }

  /**
   * An element at the top, or a relation that is followed.
   *
   * @param wrapper the element around one at the top that may be of several classes
   */
  record Step(String name, Mode mode, @Nullable Class<?> wrapper, List<Shape> shapes) {
    Shape shapeOf(Object object) {
      return shapes.stream()
          .filter(shape -> shape.type == object.getClass())
          .findFirst()
          .orElseThrow(
              () ->
                  new InvalidInputException(
                      object.getClass().getSimpleName()
                          + " is not among the classes that <"
                          + name
                          + "> allows. Leave the object out, or allow its class in the model."));
    }

    boolean isFlat() {
      return shapes.get(0).element == null;
    }
  }

  /**
   * What a step holds of one class.
   *
   * @param element its record, or null if its values stand in that of its owner
   */
  record Shape(
      Class<?> type,
      @Nullable Class<?> element,
      List<String> key,
      List<String> values,
      List<String> needed,
      List<Step> nested) {}

  /** Takes the objects of a class apart and makes them, by the names of their properties. */
  private record Access(
      Map<String, Function<Object, @Nullable Object>> getters,
      Function<@Nullable Object[], Object> maker) {}

  private final Xml<E> xml;
  private final Class<E> top;
  private final Mappings mappings;
  private final List<Step> steps;
  private final Map<Class<?>, Access> known = new ConcurrentHashMap<>();

  XmlRoute(String root, Class<E> top, Mappings mappings, Step... steps) {
    this.xml = Xml.of(top).root(root).strict().indented();
    this.top = top;
    this.mappings = mappings;
    this.steps = List.of(steps);
  }

  /** A document from the objects of each step at the top. */
  Flux<ByteBuffer> write(Publisher<?>... sources) {
    return xml.write(
        Flux.range(0, sources.length)
            .concatMap(
                index ->
                    Flux.from(sources[index]).map(object -> topElement(steps.get(index), object))));
  }

  <T> Flux<T> read(int index, Class<T> type, Publisher<? extends ByteBuffer> document) {
    Step step = steps.get(index);
    return elements(document)
        .filter(element -> isOf(step, element))
        .map(element -> type.cast(topObject(step, element, new IdentityHashMap<>())));
  }

  <T> Mono<T> readOne(int index, Class<T> type, Publisher<? extends ByteBuffer> document) {
    return read(index, type, document)
        .take(2)
        .collectList()
        .flatMap(
            found ->
                found.size() == 1
                    ? Mono.just(found.get(0))
                    : Mono.error(
                        new InvalidInputException(
                            "The document must have exactly one <"
                                + steps.get(index).name
                                + ">.")));
  }

  Mono<Long> importInto(Database db, Publisher<? extends ByteBuffer> document) {
    return db.inTransaction(
        elements(document)
            .concatMap(
                element -> {
                  Step step =
                      steps.stream().filter(each -> isOf(each, element)).findFirst().orElseThrow();
                  IdentityHashMap<Object, Set<String>> absent = new IdentityHashMap<>();
                  Object given = topObject(step, element, absent);
                  return new XmlImport(db, absent).store(step, given);
                })
            .count());
  }

  /** The model says where a route's elements lie, so an error does not advise a path. */
  private Flux<E> elements(Publisher<? extends ByteBuffer> document) {
    return xml.read(document)
        .onErrorMap(
            DocumentException.class,
            e ->
                e.expected().endsWith("at(...)")
                    ? new DocumentException(
                        e.line(),
                        e.column(),
                        e.field().orElse(null),
                        e.expected().replaceFirst("\\. [^.]*at\\(\\.{3}\\)$", ""))
                    : e);
  }

  private static boolean isOf(Step step, Object element) {
    return element.getClass() == (step.wrapper != null ? step.wrapper : step.shapes.get(0).element);
  }

  private E topElement(Step step, Object object) {
    Object element = element(step, object);
    return top.cast(step.wrapper == null ? element : make(step.wrapper, name -> element));
  }

  /** Notes in {@code absent} the properties of each object that the document gives no value. */
  private Object topObject(Step step, Object element, IdentityHashMap<Object, Set<String>> absent) {
    return object(
        step,
        step.wrapper == null ? element : requireNonNull(get(element, "value")),
        Map.of(),
        absent);
  }

  private Object element(Step step, Object object) {
    Shape shape = step.shapeOf(object);
    Map<String, @Nullable Object> content = new HashMap<>();
    spread(shape, object, "", content);
    return make(requireNonNull(shape.element), content::get);
  }

  private void spread(
      Shape shape, Object object, String prefix, Map<String, @Nullable Object> content) {
    for (String name : shape.needed) {
      if (get(object, name) == null && !refersToNothing(shape, name, object)) {
        throw new InvalidInputException(
            shape.type.getSimpleName()
                + "."
                + name
                + " is null, but the document needs it. Set it, or load it with with(...).");
      }
    }
    shape.values.forEach(name -> content.put(prefix + name, get(object, name)));
    for (Step step : shape.nested) {
      Object related = get(object, step.name);
      if (related instanceof Collection<?> many) {
        content.put(prefix + step.name, many.stream().map(each -> element(step, each)).toList());
      } else if (related != null && step.isFlat()) {
        spread(step.shapeOf(related), related, prefix + step.name + "_", content);
      } else if (related != null) {
        content.put(prefix + step.name, element(step, related));
      }
    }
  }

  /** An optional reference whose foreign key is null has nothing to load. */
  private boolean refersToNothing(Shape shape, String name, Object object) {
    if (shape.values.contains(name)) {
      return false;
    }
    Relation relation = mappings.model(shape.type).relation(name);
    return relation.type() == Relation.Type.BELONGS_TO
        && relation.ownKey().stream()
            .anyMatch(part -> !part.column().required() && get(object, part.name()) == null);
  }

  private Object object(
      Step step,
      Object element,
      Map<String, @Nullable Object> inherited,
      IdentityHashMap<Object, Set<String>> absent) {
    Shape shape =
        step.shapes.stream()
            .filter(each -> each.element == element.getClass())
            .findFirst()
            .orElseThrow();
    return gather(shape, element, "", inherited, absent);
  }

  /** Parents come first, as their keys may be part of the one that the children refer to. */
  private Object gather(
      Shape shape,
      Object element,
      String prefix,
      Map<String, @Nullable Object> inherited,
      IdentityHashMap<Object, Set<String>> absent) {
    Map<String, @Nullable Object> values = new HashMap<>(inherited);
    shape.values.forEach(name -> values.put(name, get(element, prefix + name)));
    Model<?> model = mappings.model(shape.type);
    for (Step step :
        shape.nested.stream()
            .sorted(
                Comparator.comparing(
                    each -> model.relation(each.name).type() != Relation.Type.BELONGS_TO))
            .toList()) {
      Relation relation = model.relation(step.name);
      Map<String, @Nullable Object> foreignKey = new HashMap<>();
      boolean up = relation.type() == Relation.Type.BELONGS_TO;
      for (int i = 0; !up && relation.link().isEmpty() && i < relation.ownKey().size(); i++) {
        foreignKey.put(
            relation.targetKey().get(i).name(), values.get(relation.ownKey().get(i).name()));
      }
      Object related = related(step, relation, element, prefix, foreignKey, absent);
      values.put(step.name, related);
      for (int i = 0; up && related != null && i < relation.ownKey().size(); i++) {
        values.put(
            relation.ownKey().get(i).name(), get(related, relation.targetKey().get(i).name()));
      }
    }
    Object object = make(shape.type, values::get);
    Set<String> lacking = new HashSet<>(access(shape.type).getters.keySet());
    lacking.removeIf(name -> values.get(name) != null);
    absent.put(object, lacking);
    return object;
  }

  private @Nullable Object related(
      Step step,
      Relation relation,
      Object element,
      String prefix,
      Map<String, @Nullable Object> foreignKey,
      IdentityHashMap<Object, Set<String>> absent) {
    if (step.isFlat()) {
      String inner = prefix + step.name + "_";
      boolean present =
          access(element.getClass()).getters.keySet().stream()
              .anyMatch(name -> name.startsWith(inner) && get(element, name) != null);
      return present ? gather(step.shapes.get(0), element, inner, foreignKey, absent) : null;
    }
    Object held = get(element, prefix + step.name);
    if (held instanceof List<?> many) {
      return relation.holding(
          many.stream().map(each -> object(step, each, foreignKey, absent)).toList());
    }
    return held == null ? null : object(step, held, foreignKey, absent);
  }

  private @Nullable Object get(Object object, String name) {
    Function<Object, @Nullable Object> getter = access(object.getClass()).getters.get(name);
    if (getter == null) {
      throw new InvalidInputException(
          object.getClass().getName()
              + " has no property "
              + name
              + ". Add it, or take it out of the model.");
    }
    return getter.apply(object);
  }

  private Object make(Class<?> type, Function<String, @Nullable Object> values) {
    Access access = access(type);
    return access.maker.apply(access.getters.keySet().stream().map(values).toArray());
  }

  private Access access(Class<?> type) {
    return known.computeIfAbsent(type, XmlRoute::inspect);
  }

  /** A record is read directly, as an outline leaves out what a document has and no table does. */
  private static Access inspect(Class<?> type) {
    Map<String, Function<Object, @Nullable Object>> getters = new LinkedHashMap<>();
    if (!type.isRecord()) {
      Outline outline = Outline.of(type, Mappings.standard());
      outline.parts().forEach(part -> getters.put(part.name(), part.getter()));
      return new Access(getters, outline::build);
    }
    for (RecordComponent part : type.getRecordComponents()) {
      Method accessor = part.getAccessor();
      accessor.setAccessible(true);
      getters.put(part.getName(), object -> call(type, () -> accessor.invoke(object)));
    }
    Class<?>[] types =
        Arrays.stream(type.getRecordComponents())
            .map(RecordComponent::getType)
            .toArray(Class<?>[]::new);
    Constructor<?> canonical = call(type, () -> type.getDeclaredConstructor(types));
    canonical.setAccessible(true);
    return new Access(
        getters,
        values -> {
          for (int i = 0; i < types.length; i++) {
            if (values[i] == null && types[i].isPrimitive()) {
              values[i] = Array.get(Array.newInstance(types[i], 1), 0);
            }
          }
          return call(type, () -> canonical.newInstance(values));
        });
  }

  private static <R> R call(Class<?> type, Callable<R> work) {
    try {
      return work.call();
    } catch (Exception e) {
      throw new InvalidInputException(
          type.getSimpleName() + " failed in its constructor or an accessor; see the cause.", e);
    }
  }
}
