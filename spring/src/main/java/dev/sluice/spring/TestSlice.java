package dev.sluice.spring;

import dev.sluice.connection.StatementListener;
import dev.sluice.mapping.Converter;
import dev.sluice.mapping.JsonCodec;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.springframework.boot.test.autoconfigure.TestSliceTestContextBootstrapper;
import org.springframework.boot.test.context.filter.annotation.StandardAnnotationCustomizableTypeExcludeFilter;
import org.springframework.util.ClassUtils;

/** Starts the context of a {@link SluiceTest}. */
final class TestSlice extends TestSliceTestContextBootstrapper<SluiceTest> {
  /** The database has a name that no other context has. */
  private static final List<String> DEFAULTS =
      List.of("spring.r2dbc.url=r2dbc:h2:mem:///slice-${random.uuid}", "sluice.schema=create");

  @Override
  protected String[] getProperties(Class<?> testClass) {
    return Stream.concat(
            DEFAULTS.stream(),
            Stream.ofNullable(super.getProperties(testClass)).flatMap(Stream::of))
        .toArray(String[]::new);
  }

  /** Keeps the components that have a say in how objects are stored. */
  static final class Components
      extends StandardAnnotationCustomizableTypeExcludeFilter<SluiceTest> {
    Components(Class<?> testClass) {
      super(testClass);
    }

    @Override
    protected Set<Class<?>> getKnownIncludes() {
      Set<Class<?>> kept =
          new HashSet<>(
              List.of(
                  Converter.class,
                  JsonCodec.class,
                  StatementListener.class,
                  SluiceCustomizer.class));
      ClassLoader loader = getClass().getClassLoader();
      Stream.of(
              "org.springframework.data.domain.ReactiveAuditorAware",
              "org.springframework.data.mapping.callback.EntityCallback")
          .filter(name -> ClassUtils.isPresent(name, loader))
          .forEach(name -> kept.add(ClassUtils.resolveClassName(name, loader)));
      return kept;
    }
  }
}
