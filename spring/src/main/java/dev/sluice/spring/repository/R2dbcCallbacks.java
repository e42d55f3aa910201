package dev.sluice.spring.repository;

import dev.sluice.mapping.Model;
import dev.sluice.mapping.Property;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.BeanFactoryUtils;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.core.ResolvableType;
import org.springframework.dao.InvalidDataAccessApiUsageException;
import org.springframework.data.mapping.callback.ReactiveEntityCallbacks;
import org.springframework.data.r2dbc.mapping.OutboundRow;
import org.springframework.data.r2dbc.mapping.event.AfterConvertCallback;
import org.springframework.data.r2dbc.mapping.event.AfterSaveCallback;
import org.springframework.data.r2dbc.mapping.event.BeforeConvertCallback;
import org.springframework.data.r2dbc.mapping.event.BeforeSaveCallback;
import org.springframework.data.relational.core.sql.SqlIdentifier;
import org.springframework.r2dbc.core.Parameter;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** Calls the application's beans that implement Spring Data R2DBC's entity callbacks. */
@SuppressWarnings(
    "deprecation") // An OutboundRow holds the Parameter class that Spring is retiring.
final class R2dbcCallbacks<T> extends Callbacks<T> {
  private final Model<T> model;
  private final SqlIdentifier table;
  private final ReactiveEntityCallbacks all;
  private final boolean beforeConvert;
  private final boolean beforeSave;
  private final boolean afterSave;
  private final boolean afterConvert;

  private R2dbcCallbacks(Model<T> model, ListableBeanFactory beans) {
    this.model = model;
    this.table = SqlIdentifier.quoted(model.table().name());
    this.all = ReactiveEntityCallbacks.create(beans);
    this.beforeConvert = exists(BeforeConvertCallback.class, beans);
    this.beforeSave = exists(BeforeSaveCallback.class, beans);
    this.afterSave = exists(AfterSaveCallback.class, beans);
    this.afterConvert = exists(AfterConvertCallback.class, beans);
  }

  static <T> Callbacks<T> of(Model<T> model, BeanFactory beans) {
    return new R2dbcCallbacks<>(model, (ListableBeanFactory) beans);
  }

  @Override
  boolean watchesWrites() {
    return beforeConvert || beforeSave || afterSave;
  }

  @Override
  Mono<Outgoing<T>> beforeSave(T object, boolean isNew) {
    Mono<T> prepared =
        beforeConvert
            ? all.callback(BeforeConvertCallback.class, object, table)
            : Mono.just(object);
    return prepared.flatMap(
        ready -> beforeSave ? withRow(ready, isNew) : super.beforeSave(ready, isNew));
  }

  @Override
  Mono<T> afterSave(T object) {
    return afterSave
        ? all.callback(AfterSaveCallback.class, object, row(model.stored(object)), table)
        : Mono.just(object);
  }

  @Override
  Flux<T> afterRead(Flux<T> objects) {
    return afterConvert ? objects.concatMap(this::converted) : objects;
  }

  @Override
  Mono<T> afterRead(Mono<T> object) {
    return afterConvert ? object.flatMap(this::converted) : object;
  }

  private Mono<T> converted(T object) {
    return all.callback(AfterConvertCallback.class, object, table);
  }

  /** As in Spring Data, it is the row that is written, whatever the callback does to the object. */
  private Mono<Outgoing<T>> withRow(T object, boolean isNew) {
    @Nullable Object[] values = model.stored(object);
    OutboundRow row = row(values);
    return all.callback(BeforeSaveCallback.class, object, row, table)
        .map(
            result -> {
              row.forEach(
                  (column, parameter) -> values[property(column).index()] = parameter.getValue());
              return new Outgoing<>(result, model.build(values, object), isNew);
            });
  }

  private OutboundRow row(@Nullable Object[] values) {
    OutboundRow row = new OutboundRow();
    for (Property property : model.properties()) {
      row.put(
          SqlIdentifier.unquoted(property.column().name()),
          Parameter.fromOrEmpty(values[property.index()], property.type().kind().javaType()));
    }
    return row;
  }

  private Property property(SqlIdentifier column) {
    return model.properties().stream()
        .filter(property -> property.column().name().equalsIgnoreCase(column.getReference()))
        .findFirst()
        .orElseThrow(
            () ->
                new InvalidDataAccessApiUsageException(
                    "A callback added the column %s, for which %s has no property. Add the property."
                        .formatted(column.getReference(), model)));
  }

  /** Leaves out the callbacks that are declared for an unrelated class, as each costs every row. */
  private boolean exists(Class<?> kind, ListableBeanFactory beans) {
    return Stream.of(BeanFactoryUtils.beanNamesForTypeIncludingAncestors(beans, kind, true, false))
        .map(
            name ->
                beans instanceof ConfigurableListableBeanFactory own
                        && own.containsBeanDefinition(name)
                    ? own.getMergedBeanDefinition(name).getResolvableType()
                    : ResolvableType.NONE)
        .map(type -> type.as(kind).getGeneric(0).toClass())
        .anyMatch(
            type -> type.isAssignableFrom(model.type()) || model.type().isAssignableFrom(type));
  }
}
