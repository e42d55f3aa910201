package dev.sluice.spring;

import dev.sluice.Store;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.core.MethodParameter;
import org.springframework.core.ResolvableType;
import org.springframework.core.annotation.MergedAnnotations;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/** Finds the stores that beans will ask for, from their definitions and before any is made. */
final class DeclaredStores {

  private DeclaredStores() {}

  /** The type of each place that the starter's store will fill, as a {@code Store<T, K>}. */
  static List<ResolvableType> places(ConfigurableListableBeanFactory beans) {
    return Stream.of(beans.getBeanDefinitionNames())
        .flatMap(name -> dependencies(beans, name))
        .filter(type -> type.resolve() == Store.class)
        .filter(type -> type.resolveGeneric(0) != null && type.resolveGeneric(1) != null)
        .filter(type -> beans.getBeanNamesForType(type, false, false).length == 0)
        .toList();
  }

  /** The classes of those stores, and of the repositories. */
  static List<Class<?>> types(ConfigurableListableBeanFactory beans) {
    return Stream.<Class<?>>concat(
            places(beans).stream().map(place -> place.getGeneric(0).toClass()),
            Stream.of(beans.getBeanDefinitionNames())
                .map(beans::getBeanDefinition)
                .filter(
                    definition ->
                        String.valueOf(definition.getBeanClassName())
                            .startsWith("dev.sluice.spring."))
                .map(definition -> definition.getPropertyValues().get("storedType"))
                .filter(Class.class::isInstance)
                .map(type -> (Class<?>) type))
        .distinct()
        .toList();
  }

  private static Stream<ResolvableType> dependencies(
      ConfigurableListableBeanFactory beans, String name) {
    BeanDefinition definition = beans.getMergedBeanDefinition(name);
    Class<?> found = definition.isAbstract() ? null : beans.getType(name, false);
    if (found == null || !(definition instanceof RootBeanDefinition root)) {
      return Stream.empty();
    }
    Class<?> type = ClassUtils.getUserClass(found);
    List<ResolvableType> wanted = new ArrayList<>();
    List<Executable> injected = new ArrayList<>();
    try {
      Method factory = root.getResolvedFactoryMethod();
      Constructor<?>[] constructors = type.getDeclaredConstructors();
      if (factory != null) {
        injected.add(factory);
      } else {
        Stream.of(constructors)
            .filter(each -> constructors.length == 1 || isInjected(each))
            .forEach(injected::add);
      }
      ReflectionUtils.doWithMethods(type, injected::add, DeclaredStores::isInjected);
      ReflectionUtils.doWithFields(
          type,
          field -> wanted.add(ResolvableType.forField(field, type)),
          DeclaredStores::isInjected);
      for (Executable each : injected) {
        for (int i = 0; i < each.getParameterCount(); i++) {
          wanted.add(
              ResolvableType.forMethodParameter(
                  MethodParameter.forExecutable(each, i).withContainingClass(type)));
        }
      }
    } catch (LinkageError | IllegalStateException | TypeNotPresentException unreadable) {
      // Its stores are still noted when it is made.
    }
    return wanted.stream();
  }

  private static boolean isInjected(AnnotatedElement member) {
    MergedAnnotations marks = MergedAnnotations.from(member);
    return marks.isPresent(Autowired.class) || marks.isPresent("jakarta.inject.Inject");
  }
}
