package dev.sluice.spring.repository;

import dev.sluice.Database;
import dev.sluice.error.TooManyRowsException;
import dev.sluice.mapping.Property;
import dev.sluice.query.Condition;
import dev.sluice.read.Query;
import java.time.temporal.Temporal;
import java.util.Collection;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Publisher;
import org.springframework.data.domain.Pageable;
import org.springframework.data.domain.ScrollPosition;
import org.springframework.data.projection.ProjectionFactory;
import org.springframework.data.repository.query.ParameterAccessor;
import org.springframework.data.repository.query.Parameters;
import org.springframework.data.repository.query.ParametersParameterAccessor;
import org.springframework.data.repository.query.QueryMethod;
import org.springframework.data.repository.query.RepositoryQuery;
import org.springframework.data.repository.query.parser.Part;
import org.springframework.data.repository.query.parser.PartTree;
import org.springframework.util.ClassUtils;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** A query method whose name says what it does. All that can be checked is, when it is made. */
final class DerivedQuery<T> implements RepositoryQuery {
  private final Signature signature;
  private final Entity<T, ?> entity;
  private final PartTree name;
  private final List<List<Function<Iterator<?>, Condition<T>>>> alternatives;
  private final Selection<T> base;
  private final boolean givesRows;

  DerivedQuery(Signature signature, Entity<T, ?> entity, ProjectionFactory projections) {
    this.signature = signature;
    this.entity = entity;
    this.name = new PartTree(signature.getName(), entity.getJavaType());
    this.alternatives =
        name.stream()
            .map(all -> all.stream().map(part -> Conditions.of(part, entity.model)).toList())
            .toList();
    this.givesRows =
        !name.isCountProjection()
            && !name.isExistsProjection()
            && (!name.isDelete() || signature.getReturnedObjectType() == entity.getJavaType());
    checkParameters();
    name.getSort().forEach(step -> entity.property(step.getProperty()));
    Selection<T> all =
        Selection.of(entity, projections).sorted(name.getSort()).limited(name.getResultLimit());
    if (signature.locks()) {
      all =
          all.over(
              signature.skipsLocked() ? all.rows().forUpdateSkipLocked() : all.rows().forUpdate());
    }
    if (!givesRows) {
      signature.requireCount();
    } else if (!signature.getParameters().hasDynamicProjection()) {
      all = all.as(signature.getReturnedObjectType());
    }
    this.base = name.isDistinct() ? all.withoutRepeats() : all;
  }

  @Override
  public QueryMethod getQueryMethod() {
    return signature;
  }

  @Override
  public Object execute(@Nullable Object[] arguments) {
    return signature.call(
        arguments,
        values -> {
          Publisher<?> results =
              run(new ParametersParameterAccessor(signature.getParameters(), values));
          return signature.locks() ? locking(results) : results;
        });
  }

  /** Spring Data allows a lock outside a transaction, where it lasts as long as its statement. */
  private Flux<?> locking(Publisher<?> results) {
    Database database = entity.database;
    return database
        .isInTransaction()
        .flatMapMany(
            open ->
                open
                    ? results
                    : database
                        .inTransaction(Flux.from(results).collectList())
                        .flatMapIterable(list -> list));
  }

  private Publisher<?> run(ParameterAccessor arguments) {
    Selection<T> rows =
        alternatives.isEmpty() && !name.isDelete()
            ? base
            : base.where(condition(arguments.iterator()));
    if (name.isCountProjection() || name.isExistsProjection()) {
      return signature.count(
          name.isCountProjection()
              ? rows.rows().count()
              : rows.rows().exists().map(found -> found ? 1L : 0L));
    }
    Parameters<?, ?> declared = signature.getParameters();
    Pageable pageable =
        declared.hasPageableParameter() ? arguments.getPageable() : Pageable.unpaged();
    rows = declared.hasSortParameter() ? rows.sorted(arguments.getSort()) : rows;
    rows = declared.hasLimitParameter() ? rows.limited(arguments.getLimit()) : rows;
    if (name.isDelete()) {
      Query<T, ?> doomed = rows.paged(pageable).query();
      if (!givesRows) {
        return signature.count(doomed.delete());
      }
      Flux<T> deleted = entity.callbacks.afterRead(doomed.deleteReturning());
      return signature.shape == Signature.Shape.ONE ? unlessSeveral(deleted) : deleted;
    }
    rows = rows.as(signature.resultType(arguments));
    return switch (signature.shape) {
      case MANY, LIST -> rows.paged(pageable).all();
      case ONE -> rows.paged(pageable).one();
      case PAGE -> rows.page(pageable);
      case SLICE -> rows.slice(pageable);
      case WINDOW ->
          Windows.at(
              rows.paged(pageable),
              Objects.requireNonNullElse(arguments.getScrollPosition(), ScrollPosition.offset()));
    };
  }

  /** In a transaction, so that a result which is refused deletes nothing. */
  private Mono<T> unlessSeveral(Flux<T> deleted) {
    return entity.database.inTransaction(
        deleted
            .collectList()
            .flatMap(
                all ->
                    all.size() > 1
                        ? Mono.error(
                            new TooManyRowsException(
                                signature.getName()
                                    + " gives one object, but matches several. Return a Flux to delete them all."))
                        : Mono.justOrEmpty(all.stream().findFirst())));
  }

  private Condition<T> condition(Iterator<?> arguments) {
    Condition<T> any = null;
    for (List<Function<Iterator<?>, Condition<T>>> parts : alternatives) {
      Condition<T> all = parts.get(0).apply(arguments);
      for (int i = 1; i < parts.size(); i++) {
        all = all.and(parts.get(i).apply(arguments));
      }
      any = any == null ? all : any.or(all);
    }
    return any == null ? Condition.everyRow() : any;
  }

  private void checkParameters() {
    List<Part> uses =
        name.getParts().stream()
            .flatMap(part -> Collections.nCopies(part.getNumberOfArguments(), part).stream())
            .toList();
    Parameters<?, ?> given = signature.getParameters().getBindableParameters();
    if (given.getNumberOfParameters() != uses.size()) {
      throw new IllegalArgumentException(
          "Its name needs %d arguments, but it has %d."
              .formatted(uses.size(), given.getNumberOfParameters()));
    } else if (signature.getParameters().hasScrollPositionParameter()
        && signature.shape != Signature.Shape.WINDOW) {
      throw new IllegalArgumentException(
          "It takes a ScrollPosition, so it must return a Mono of a Window.");
    }
    for (int i = 0; i < uses.size(); i++) {
      Part part = uses.get(i);
      Class<?> type = signature.method.getParameterTypes()[given.getParameter(i).getIndex()];
      boolean takesMany = part.getType() == Part.Type.IN || part.getType() == Part.Type.NOT_IN;
      boolean isMany = Collection.class.isAssignableFrom(type) || type.isArray();
      Property property = entity.model.property(part.getProperty().toDotPath());
      boolean known = !Publisher.class.isAssignableFrom(type) && type != Object.class;
      if (known && (takesMany ? !isMany : !suits(type, property))) {
        throw new IllegalArgumentException(
            "Argument %d is a %s, but %s is compared with %s."
                .formatted(
                    i + 1,
                    type.getSimpleName(),
                    property,
                    takesMany
                        ? "a collection or an array"
                        : "a " + property.declaredType().getSimpleName()));
      }
    }
  }

  /** Text is parsed, and one kind of number or time is converted to another. */
  private static boolean suits(Class<?> parameter, Property property) {
    Class<?> given = ClassUtils.resolvePrimitiveIfNecessary(parameter);
    Class<?> wanted = property.valueType().javaType();
    return given == String.class
        || given == Optional.class
        || given.isAssignableFrom(wanted)
        || wanted.isAssignableFrom(given)
        || Stream.of(Number.class, Temporal.class)
            .anyMatch(kind -> kind.isAssignableFrom(given) && kind.isAssignableFrom(wanted));
  }
}
