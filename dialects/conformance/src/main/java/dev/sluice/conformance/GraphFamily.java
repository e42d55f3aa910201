package dev.sluice.conformance;

import dev.sluice.Database;
import dev.sluice.Store;
import dev.sluice.conformance.GraphModel.Row;
import dev.sluice.mapping.Getter;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.util.Collections;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Makes and reads the objects of the generated graphs by property name, without Sluice's help. */
final class GraphFamily {
  static final GraphFamily RECORDS = new GraphFamily(GraphRecords.class, GraphRecords.RELATIONS);
  static final GraphFamily CLASSES = new GraphFamily(GraphClasses.class, GraphClasses.RELATIONS);

  record LineKey(long firmId, long id) {}

  private final Map<String, Class<?>> types = new HashMap<>();
  private final Map<Class<?>, Map<String, Field>> fields = new HashMap<>();
  private final Map<String, Getter<?, ?>> relations;

  private GraphFamily(Class<?> holder, Map<String, Getter<?, ?>> relations) {
    this.relations = relations;
    for (Class<?> type : holder.getDeclaredClasses()) {
      Map<String, Field> byName = new LinkedHashMap<>();
      for (Class<?> each = type; each != null; each = each.getSuperclass()) {
        Stream.of(each.getDeclaredFields())
            .filter(field -> !field.isSynthetic())
            .forEach(field -> byName.put(field.getName(), field));
      }
      byName.values().forEach(field -> field.setAccessible(true));
      types.put(type.getSimpleName(), type);
      fields.put(type, byName);
    }
  }

  static <T> Map.Entry<String, Getter<?, ?>> relation(String name, Getter<T, ?> getter) {
    return Map.entry(name, getter);
  }

  boolean isMutable() {
    return !type(GraphTable.FIRM).isRecord();
  }

  @SuppressWarnings("unchecked") // The objects given with it are always of that table.
  Class<Object> type(GraphTable table) {
    return (Class<Object>) types.get(table.className());
  }

  @SuppressWarnings("unchecked") // As above.
  Getter<Object, ?> getter(GraphTable table, String relation) {
    return (Getter<Object, ?>) relations.get(table.className() + "." + relation);
  }

  @SuppressWarnings("unchecked") // As above.
  Store<Object, Object> store(Database db, GraphTable table) {
    Class<?> key =
        table.generatesKeys()
            ? Long.class
            : table == GraphTable.LINE ? LineKey.class : String.class;
    return db.store(type(table), (Class<Object>) key);
  }

  /**
   * An object of a row's class with those properties, and the rest as its constructor leaves them.
   */
  Object make(Row row, Map<String, Object> values) {
    String name =
        row.table != GraphTable.PAYMENT ? row.table.className() : row.isCard() ? "Card" : "Cash";
    return make(types.get(name), values);
  }

  /** Changes a mutable object in place, or gives a changed copy of a record. */
  Object with(Object object, Map<String, Object> values) {
    if (isMutable()) {
      values.forEach((name, value) -> set(object, name, value));
      return object;
    }
    Map<String, Object> all = new HashMap<>();
    fields.get(object.getClass()).keySet().forEach(name -> all.put(name, get(object, name)));
    all.putAll(values);
    return make(object.getClass(), all);
  }

  Object get(Object object, String property) {
    try {
      return fields.get(object.getClass()).get(property).get(object);
    } catch (IllegalAccessException e) {
      throw new IllegalStateException(e);
    }
  }

  int tag(Object object) {
    return (Integer) get(object, "tag");
  }

  /** The objects in a relation, which are none if it is not loaded. */
  List<?> related(Object object, String relation) {
    Object held = get(object, relation);
    return held instanceof List<?> list ? list : Stream.ofNullable(held).toList();
  }

  /** The text of objects that may form rings. An instance that was met before shows as its tag. */
  String describe(Object value) {
    return describe(value, Collections.newSetFromMap(new IdentityHashMap<>()));
  }

  private String describe(Object value, Set<Object> met) {
    if (value instanceof List<?> list) {
      return list.stream().map(each -> describe(each, met)).toList().toString();
    } else if (!fields.containsKey(value.getClass())) {
      return value instanceof String ? "'" + value + "'" : value.toString();
    } else if (!met.add(value)) {
      return "#" + tag(value);
    }
    return fields.get(value.getClass()).keySet().stream()
        .filter(name -> get(value, name) != null)
        .map(name -> name + "=" + describe(get(value, name), met))
        .collect(Collectors.joining(" ", value.getClass().getSimpleName() + "(", ")"));
  }

  private Object make(Class<?> type, Map<String, Object> values) {
    Constructor<?> constructor = type.getDeclaredConstructors()[0];
    try {
      return isMutable()
          ? with(constructor.newInstance(), values)
          : constructor.newInstance(
              fields.get(type).values().stream()
                  .map(
                      field ->
                          values.get(field.getName()) == null && field.getType() == long.class
                              ? (Object) 0L
                              : values.get(field.getName()))
                  .toArray());
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException(e);
    }
  }

  private void set(Object object, String property, Object value) {
    try {
      fields.get(object.getClass()).get(property).set(object, value);
    } catch (IllegalAccessException e) {
      throw new IllegalStateException(e);
    }
  }

  @Override
  public String toString() {
    return isMutable() ? "classes" : "records";
  }
}
