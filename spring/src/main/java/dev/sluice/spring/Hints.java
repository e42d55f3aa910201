package dev.sluice.spring;

import dev.sluice.mapping.Convert;
import dev.sluice.mapping.Inheritance;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.lang.reflect.ParameterizedType;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.aot.hint.MemberCategory;
import org.springframework.aot.hint.RuntimeHints;
import org.springframework.aot.hint.RuntimeHintsRegistrar;
import org.springframework.beans.factory.aot.BeanFactoryInitializationAotContribution;
import org.springframework.beans.factory.aot.BeanFactoryInitializationAotProcessor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.core.ResolvableType;
import org.springframework.core.env.Environment;

/** Tells an ahead-of-time build what Sluice reaches by reflection in the application's classes. */
final class Hints implements BeanFactoryInitializationAotProcessor {
  @Override
  public @Nullable BeanFactoryInitializationAotContribution processAheadOfTime(
      ConfigurableListableBeanFactory beans) {
    List<Class<?>> types = new ArrayList<>(DeclaredStores.types(beans));
    DeclaredStores.places(beans).forEach(place -> types.add(place.getGeneric(1).toClass()));
    Binder.get(beans.getBean(Environment.class))
        .bind("sluice.types", Class[].class)
        .ifBound(listed -> types.addAll(List.of((Class<?>[]) listed)));
    return (context, code) -> {
      Set<Class<?>> seen = new HashSet<>();
      types.forEach(
          type -> register(ResolvableType.forClass(type), context.getRuntimeHints(), seen));
    };
  }

  /** With all that it leads to: embedded values, relations, subtypes and converters. */
  private static void register(ResolvableType declared, RuntimeHints hints, Set<Class<?>> seen) {
    Class<?> type = declared.toClass();
    boolean own =
        !type.isPrimitive()
            && !type.isArray()
            && !type.getName().matches("(java|dev\\.sluice\\.mapping)\\..*");
    if (own && !seen.add(type)) {
      return;
    }
    if (type.isArray()) {
      register(declared.getComponentType(), hints, seen);
    }
    if (declared.getType() instanceof ParameterizedType) {
      Stream.of(declared.getGenerics()).forEach(argument -> register(argument, hints, seen));
    }
    if (!own) {
      return;
    }
    hints
        .reflection()
        .registerType(
            type,
            MemberCategory.ACCESS_DECLARED_FIELDS,
            MemberCategory.INVOKE_DECLARED_CONSTRUCTORS,
            MemberCategory.INVOKE_DECLARED_METHODS);
    // Parameter names and Kotlin's nullness are read from the class file.
    hints.resources().registerType(type);
    List<ResolvableType> next = new ArrayList<>(List.of(declared.getSuperType()));
    List<Class<?>> named = new ArrayList<>(List.of(type.getInterfaces()));
    Stream.ofNullable(type.getPermittedSubclasses()).flatMap(Stream::of).forEach(named::add);
    Stream.ofNullable(type.getAnnotation(Inheritance.class))
        .flatMap(root -> Stream.of(root.subtypes()))
        .forEach(named::add);
    for (Field field : type.getDeclaredFields()) {
      if (!Modifier.isStatic(field.getModifiers())) {
        next.add(ResolvableType.forField(field, declared));
        Stream.ofNullable(field.getAnnotation(Convert.class))
            .map(Convert::value)
            .forEach(named::add);
      }
    }
    named.stream().map(ResolvableType::forClass).forEach(next::add);
    next.forEach(each -> register(each, hints, seen));
  }

  /** The private parts of the drivers through which the dialects take their fast paths. */
  static final class Drivers implements RuntimeHintsRegistrar {
    @Override
    public void registerHints(RuntimeHints hints, @Nullable ClassLoader loader) {
      Stream.of(
              "io.r2dbc.h2.H2Connection",
              "org.h2.command.CommandInterface",
              "io.r2dbc.postgresql.PostgresqlConnection",
              "io.r2dbc.postgresql.ConnectionResources",
              "io.r2dbc.postgresql.PostgresqlConnectionConfiguration",
              "io.r2dbc.postgresql.ExceptionFactory",
              "io.r2dbc.postgresql.client.ReactorNettyClient",
              "io.r2dbc.postgresql.client.ReactorNettyClient$BackendMessageSubscriber")
          .forEach(
              name ->
                  hints
                      .reflection()
                      .registerTypeIfPresent(
                          loader,
                          name,
                          MemberCategory.ACCESS_DECLARED_FIELDS,
                          MemberCategory.INVOKE_DECLARED_METHODS));
    }
  }
}
