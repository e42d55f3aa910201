package dev.sluice.spring.repository;

import dev.sluice.Database;
import dev.sluice.Store;
import dev.sluice.mapping.Model;
import dev.sluice.mapping.Property;
import dev.sluice.mapping.internal.frameworks.Frameworks;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.data.domain.Persistable;
import org.springframework.data.domain.ReactiveAuditorAware;
import org.springframework.data.repository.core.EntityInformation;
import org.springframework.util.ClassUtils;

/** A repository's class: its store, its key, and what Spring Data counts as new. */
final class Entity<T, K> implements EntityInformation<T, K> {
  final Database database;
  final Model<T> model;
  final Store<T, K> store;
  final Callbacks<T> callbacks;
  final boolean hasAuditor;
  private final Class<K> keyType;

  /** The version, or else a key of one property, which is unset in a new object. */
  private final @Nullable Property telling;

  private final Function<T, @Nullable K> key;

  @SuppressWarnings("unchecked") // Nothing is ever given as the key of a class that has none.
  Entity(Database database, Class<T> type, Class<K> keyType, BeanFactory beans) {
    this.database = database;
    this.model = database.mappings().model(type);
    this.keyType = model.key().isEmpty() ? (Class<K>) Void.class : keyType;
    this.store = database.store(type, this.keyType);
    this.hasAuditor =
        ((ListableBeanFactory) beans)
                .getBeanNamesForType(ReactiveAuditorAware.class, false, false)
                .length
            > 0;
    this.telling = model.version().orElse(model.key().size() == 1 ? model.key().get(0) : null);
    this.key = model.key().isEmpty() ? object -> null : Frameworks.keyOf(model, keyType);
    this.callbacks =
        ClassUtils.isPresent(
                "org.springframework.data.r2dbc.mapping.event.BeforeConvertCallback",
                Entity.class.getClassLoader())
            ? R2dbcCallbacks.of(model, beans)
            : new Callbacks<>();
  }

  @Override
  public boolean isNew(T object) {
    if (object instanceof Persistable<?> knowing) {
      return knowing.isNew();
    } else if (telling != null) {
      return isUnset(telling, object);
    }
    return model.key().isEmpty()
        || model.key().stream().anyMatch(part -> part.valueIn(object) == null);
  }

  @Override
  public @Nullable K getId(T object) {
    return key.apply(object);
  }

  @Override
  public Class<K> getIdType() {
    return keyType;
  }

  @Override
  public Class<T> getJavaType() {
    return model.type();
  }

  /** A property by its name or, as Spring Data allows in a {@code Sort}, by its column's. */
  Property property(String name) {
    return model
        .findProperty(name)
        .or(
            () ->
                model.properties().stream()
                    .filter(each -> each.column().name().equalsIgnoreCase(name))
                    .findFirst())
        .orElseGet(() -> model.property(name));
  }

  private static boolean isUnset(Property property, Object object) {
    Object value = property.valueIn(object);
    return value == null
        || (property.declaredType().isPrimitive()
            && value instanceof Number number
            && number.longValue() == 0);
  }
}
