package dev.sluice.spring.repository;

import dev.sluice.spring.ForUpdate;
import dev.sluice.spring.SqlQuery;
import java.lang.reflect.Method;
import java.util.Collection;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Publisher;
import org.springframework.core.KotlinDetector;
import org.springframework.core.annotation.MergedAnnotation;
import org.springframework.core.annotation.MergedAnnotations;
import org.springframework.data.core.ReactiveWrappers;
import org.springframework.data.domain.Page;
import org.springframework.data.domain.Slice;
import org.springframework.data.domain.Window;
import org.springframework.data.projection.ProjectionFactory;
import org.springframework.data.repository.core.NamedQueries;
import org.springframework.data.repository.core.RepositoryMetadata;
import org.springframework.data.repository.query.DefaultParameters;
import org.springframework.data.repository.query.ParameterAccessor;
import org.springframework.data.repository.query.QueryMethod;
import org.springframework.util.ClassUtils;
import org.springframework.util.NumberUtils;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** What a query method's declaration says: its annotations, its arguments and its result. */
final class Signature extends QueryMethod {
  private static final String R2DBC = "org.springframework.data.r2dbc.repository.";

  /** How the results are handed out. */
  enum Shape {
    MANY,
    ONE,
    LIST,
    PAGE,
    SLICE,
    WINDOW
  }

  final Shape shape;
  final Method method;
  private final boolean locks;
  private final Class<?> declaredResult;
  private final MergedAnnotations marks;
  private final boolean takesPublishers;

  Signature(Method method, RepositoryMetadata metadata, ProjectionFactory projections) {
    super(method, metadata, projections, DefaultParameters::new);
    this.method = method;
    this.marks = MergedAnnotations.from(method, MergedAnnotations.SearchStrategy.TYPE_HIERARCHY);
    this.locks =
        marks.isPresent(ForUpdate.class)
            || marks.isPresent("org.springframework.data.relational.repository.Lock");
    this.declaredResult = getReturnedObjectType();
    this.takesPublishers =
        Stream.of(method.getParameterTypes()).anyMatch(Publisher.class::isAssignableFrom);
    Class<?> result = metadata.getReturnType(method).getType();
    if (ReactiveWrappers.isMultiValueType(result)) {
      shape = Shape.MANY;
    } else if (KotlinDetector.isSuspendingFunction(method)) {
      shape = Collection.class.isAssignableFrom(result) ? Shape.MANY : holding(result);
    } else if (ReactiveWrappers.supports(result)) {
      var content = metadata.getReturnType(method).getComponentType();
      shape = holding(content == null ? Object.class : content.getType());
    } else {
      throw new IllegalArgumentException(
          "It returns " + result.getSimpleName() + ", which would block. Return a Mono or a Flux.");
    }
  }

  /** So that Spring Data lets a {@code Flux} take a {@code Pageable}. */
  @Override
  public boolean isStreamQuery() {
    return true;
  }

  @Override
  public boolean isModifyingQuery() {
    MergedAnnotation<SqlQuery> own = marks.get(SqlQuery.class);
    return (own.isPresent() && own.getBoolean("modifying")) || marks.isPresent(R2DBC + "Modifying");
  }

  /** Its SQL, or null if it is to be derived from its name. */
  @Nullable String sql(NamedQueries named) {
    return Stream.of(marks.get(SqlQuery.class), marks.get(R2DBC + "Query"))
        .filter(MergedAnnotation::isPresent)
        .map(mark -> mark.getString("value"))
        .findFirst()
        .orElse(named.hasQuery(getNamedQueryName()) ? named.getQuery(getNamedQueryName()) : null);
  }

  boolean locks() {
    return locks;
  }

  boolean skipsLocked() {
    return marks.isPresent(ForUpdate.class) && marks.get(ForUpdate.class).getBoolean("skipLocked");
  }

  /** The class of each result, which an argument may choose. */
  Class<?> resultType(ParameterAccessor arguments) {
    Class<?> chosen = arguments.findDynamicProjection();
    return chosen == null ? declaredResult : chosen;
  }

  /** Runs the work on subscription, once the arguments that are publishers have their values. */
  Publisher<?> call(@Nullable Object[] arguments, Function<@Nullable Object[], Publisher<?>> work) {
    if (shape == Shape.MANY || shape == Shape.LIST) {
      Flux<?> results =
          takesPublishers
              ? resolved(arguments).flatMapMany(work)
              : Flux.defer(() -> work.apply(arguments));
      return shape == Shape.MANY ? results : results.collectList();
    }
    return takesPublishers
        ? resolved(arguments).flatMap(values -> atMostOne(work.apply(values)))
        : Mono.defer(() -> atMostOne(work.apply(arguments)));
  }

  /** Fails unless a number of rows can be handed out as the result. */
  void requireCount() {
    Class<?> type = ClassUtils.resolvePrimitiveIfNecessary(getReturnedObjectType());
    if (!isVoid()
        && type != Boolean.class
        && type != Object.class
        && !Number.class.isAssignableFrom(type)) {
      throw new IllegalArgumentException(
          "Its result is a number of rows, which is not a "
              + type.getSimpleName()
              + ". Use a number, a Boolean or Void.");
    }
  }

  boolean isVoid() {
    return ClassUtils.isVoidType(getReturnedObjectType())
        || getReturnedObjectType().getName().equals("kotlin.Unit");
  }

  Mono<?> count(Mono<Long> rows) {
    Class<?> type = ClassUtils.resolvePrimitiveIfNecessary(getReturnedObjectType());
    if (isVoid()) {
      return rows.then();
    } else if (type == Boolean.class) {
      return rows.map(count -> count > 0);
    }
    return type == Object.class
        ? rows
        : rows.map(
            count -> NumberUtils.convertNumberToTargetClass(count, type.asSubclass(Number.class)));
  }

  private Mono<@Nullable Object[]> resolved(@Nullable Object[] arguments) {
    return Mono.defer(
        () -> {
          @Nullable Object[] values = arguments.clone();
          return Flux.range(0, values.length)
              .concatMap(
                  i -> {
                    if (!(values[i] instanceof Publisher<?> later)) {
                      return Mono.empty();
                    }
                    values[i] = null;
                    Mono<?> value =
                        later instanceof Mono<?> one ? one : Flux.from(later).collectList();
                    return value.doOnNext(found -> values[i] = found);
                  })
              .then(Mono.just(values));
        });
  }

  private static Mono<?> atMostOne(Publisher<?> results) {
    return results instanceof Mono<?> one ? one : Flux.from(results).singleOrEmpty();
  }

  private static Shape holding(Class<?> content) {
    if (content == Page.class) {
      return Shape.PAGE;
    } else if (content == Slice.class) {
      return Shape.SLICE;
    } else if (content == Window.class) {
      return Shape.WINDOW;
    }
    return content != Object.class && content.isAssignableFrom(List.class) ? Shape.LIST : Shape.ONE;
  }
}
