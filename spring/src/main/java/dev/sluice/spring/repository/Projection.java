package dev.sluice.spring.repository;

import dev.sluice.mapping.Model;
import dev.sluice.mapping.Property;
import dev.sluice.read.Query;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.data.domain.Sort;
import org.springframework.data.projection.ProjectionFactory;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/**
 * What the rows of a table are handed out as: their own class, an interface over it, or a smaller
 * class with some of its properties.
 *
 * @param kept the only properties to fill, or none for all
 */
record Projection<T>(
    Entity<T, ?> entity, ProjectionFactory proxies, Class<?> type, List<Property> kept) {
  static <T> Projection<T> none(Entity<T, ?> entity, ProjectionFactory proxies) {
    return new Projection<>(entity, proxies, entity.getJavaType(), List.of());
  }

  /** Fails at once for a class that the rows cannot fill. */
  Projection<T> as(Class<?> other) {
    if (other == type) {
      return this;
    }
    Projection<T> projection = new Projection<>(entity, proxies, other, kept);
    if (projection.isSmallerClass()) {
      if (entity.database.mappings().valueType(other).isPresent()) {
        throw new IllegalArgumentException(
            "A row of "
                + entity.model
                + " is not a "
                + other.getSimpleName()
                + ". Use a record or an interface, or give the method its SQL.");
      }
      entity.model.projection(other);
    }
    return projection;
  }

  Projection<T> keeping(Collection<String> names) {
    return new Projection<>(
        entity,
        proxies,
        type,
        names.stream().flatMap(name -> entity.model.propertiesUnder(name).stream()).toList());
  }

  boolean isNarrow() {
    return !type.isAssignableFrom(entity.getJavaType());
  }

  Flux<?> all(Query<T, ?> query) {
    if (isSmallerClass() && kept.isEmpty()) {
      return query.as(type).all();
    }
    Flux<T> objects = entity.callbacks.afterRead(query.all());
    return isNarrow() || !kept.isEmpty() ? objects.map(this::from) : objects;
  }

  Mono<?> one(Query<T, ?> query) {
    if (isSmallerClass() && kept.isEmpty()) {
      return query.as(type).one();
    }
    Mono<T> object = entity.callbacks.afterRead(query.one());
    return isNarrow() || !kept.isEmpty() ? object.map(this::from) : object;
  }

  /** Whether the database can tell the results apart, which needs all that they are sorted by. */
  boolean canCompare(Sort sort) {
    return isSmallerClass()
        && kept.isEmpty()
        && sort.stream()
            .allMatch(
                step ->
                    !step.isIgnoreCase()
                        && step.getNullHandling() == Sort.NullHandling.NATIVE
                        && shown().anyMatch(entity.property(step.getProperty())::equals));
  }

  /** The projection of an object that was read whole. */
  Object from(T whole) {
    Model<?> model = isSmallerClass() ? entity.model.projection(type) : entity.model;
    Object result = isSmallerClass() || !kept.isEmpty() ? fill(model, whole) : whole;
    return type.isInstance(result) ? result : proxies.createProjection(type, result);
  }

  /** The stored values that the projection shows, as something that is equal if they are. */
  Object identity(T whole) {
    return shown()
        .map(property -> property.storedIn(whole))
        .map(
            value ->
                value instanceof Object[] array
                    ? Arrays.asList(array)
                    : value instanceof byte[] bytes ? ByteBuffer.wrap(bytes) : value)
        .toList();
  }

  private Stream<Property> shown() {
    if (isSmallerClass()) {
      return entity.model.projection(type).properties().stream()
          .map(property -> entity.model.property(property.name()));
    }
    Stream<Property> all = entity.model.properties().stream();
    if (!isNarrow() || !proxies.getProjectionInformation(type).isClosed()) {
      return all;
    }
    List<String> names =
        proxies.getProjectionInformation(type).getInputProperties().stream()
            .map(input -> input.getName())
            .toList();
    return all.filter(property -> names.contains(property.name().replaceFirst("\\..*", "")));
  }

  private Object fill(Model<?> model, T whole) {
    @Nullable Object[] values = new Object[model.properties().size()];
    for (Property property : model.properties()) {
      Property source = entity.model.property(property.name());
      values[property.index()] =
          kept.isEmpty() || kept.contains(source)
              ? source.storedIn(whole)
              : ColumnsByName.nothing(property);
    }
    return model.build(values, null);
  }

  private boolean isSmallerClass() {
    return isNarrow() && !type.isInterface();
  }
}
