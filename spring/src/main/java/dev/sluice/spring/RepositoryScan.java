package dev.sluice.spring;

import static java.util.Objects.requireNonNull;

import dev.sluice.spring.repository.RepositoryBean;
import dev.sluice.spring.repository.StoreRepository;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.aot.BeanFactoryInitializationAotContribution;
import org.springframework.beans.factory.aot.BeanFactoryInitializationAotProcessor;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.beans.factory.support.BeanDefinitionBuilder;
import org.springframework.beans.factory.support.BeanDefinitionRegistry;
import org.springframework.beans.factory.support.BeanDefinitionRegistryPostProcessor;
import org.springframework.beans.factory.support.BeanNameGenerator;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.boot.autoconfigure.AutoConfigurationPackages;
import org.springframework.context.annotation.ImportBeanDefinitionRegistrar;
import org.springframework.core.env.Environment;
import org.springframework.core.io.ResourceLoader;
import org.springframework.core.type.AnnotationMetadata;
import org.springframework.data.repository.config.AnnotationRepositoryConfigurationSource;
import org.springframework.data.repository.config.RepositoryConfiguration;
import org.springframework.data.repository.config.RepositoryConfigurationDelegate;
import org.springframework.data.repository.config.RepositoryConfigurationExtensionSupport;
import org.springframework.data.repository.config.RepositoryConfigurationSource;
import org.springframework.data.repository.core.RepositoryMetadata;
import org.springframework.data.util.Streamable;

/**
 * Registers the repositories in some packages. It waits until every configuration class has been
 * read, so that it sees which of them Spring Data's own modules have claimed.
 */
final class RepositoryScan
    implements BeanDefinitionRegistryPostProcessor, BeanFactoryInitializationAotProcessor {
  private static final String PREFIX = RepositoryScan.class.getName() + "#";

  private final Runnable scan;

  private RepositoryScan(Runnable scan) {
    this.scan = scan;
  }

  @Override
  public void postProcessBeanDefinitionRegistry(BeanDefinitionRegistry registry) {
    scan.run();
  }

  /** Being such a processor keeps this bean out of an AOT build, which has its results. */
  @Override
  public @Nullable BeanFactoryInitializationAotContribution processAheadOfTime(
      ConfigurableListableBeanFactory beans) {
    return null;
  }

  /** The scan that {@link EnableSluiceRepositories} asks for. */
  record Declared(ResourceLoader loader, Environment environment)
      implements ImportBeanDefinitionRegistrar {
    @Override
    public void registerBeanDefinitions(
        AnnotationMetadata metadata, BeanDefinitionRegistry registry, BeanNameGenerator names) {
      register(
          new Source(metadata, loader, environment, registry, names, null),
          registry,
          loader,
          environment);
    }
  }

  /** The scan of the application's packages, unless another was asked for. */
  record Automatic(ResourceLoader loader, Environment environment, BeanFactory beans)
      implements ImportBeanDefinitionRegistrar {
    @Override
    public void registerBeanDefinitions(
        AnnotationMetadata metadata, BeanDefinitionRegistry registry, BeanNameGenerator names) {
      if (AutoConfigurationPackages.has(beans)
          && Stream.of(registry.getBeanDefinitionNames())
              .noneMatch(name -> name.startsWith(PREFIX))) {
        register(
            new Source(
                AnnotationMetadata.introspect(Defaults.class),
                loader,
                environment,
                registry,
                names,
                AutoConfigurationPackages.get(beans)),
            registry,
            loader,
            environment);
      }
    }
  }

  @EnableSluiceRepositories
  private static final class Defaults {}

  private static void register(
      Source source,
      BeanDefinitionRegistry registry,
      ResourceLoader loader,
      Environment environment) {
    Runnable scan =
        () ->
            new RepositoryConfigurationDelegate(source, loader, environment)
                .registerRepositoriesIn(registry, new Claims(registry, source.packages == null));
    RootBeanDefinition definition =
        new RootBeanDefinition(RepositoryScan.class, () -> new RepositoryScan(scan));
    definition.setRole(BeanDefinition.ROLE_INFRASTRUCTURE);
    registry.registerBeanDefinition(PREFIX + registry.getBeanDefinitionCount(), definition);
  }

  /** Supplies the attributes that Spring Data expects, and that Sluice's annotation leaves out. */
  private static final class Source extends AnnotationRepositoryConfigurationSource {
    final @Nullable List<String> packages;

    Source(
        AnnotationMetadata metadata,
        ResourceLoader loader,
        Environment environment,
        BeanDefinitionRegistry registry,
        BeanNameGenerator names,
        @Nullable List<String> packages) {
      super(metadata, EnableSluiceRepositories.class, loader, environment, registry, names);
      this.packages = packages;
      getAttributes().put("repositoryImplementationPostfix", "Impl");
      getAttributes().put("namedQueriesLocation", "");
      getAttributes().put("repositoryFactoryBeanClass", RepositoryBean.class);
    }

    @Override
    public Streamable<String> getBasePackages() {
      return packages == null ? super.getBasePackages() : Streamable.of(packages);
    }
  }

  /** Decides which interfaces are Sluice's. */
  private static final class Claims extends RepositoryConfigurationExtensionSupport {
    private final BeanDefinitionRegistry registry;
    private final boolean declared;
    private final Map<String, RepositoryMetadata> examined = new HashMap<>();

    Claims(BeanDefinitionRegistry registry, boolean declared) {
      this.registry = registry;
      this.declared = declared;
    }

    @Override
    public String getModuleName() {
      return "Sluice";
    }

    /** It names the file of named queries, which stays Spring Data R2DBC's. */
    @Override
    @SuppressWarnings("deprecation") // It is also abstract.
    protected String getModulePrefix() {
      return "r2dbc";
    }

    @Override
    public String getRepositoryFactoryBeanClassName() {
      return RepositoryBean.class.getName();
    }

    @Override
    public String getRepositoryBaseClassName() {
      return StoreRepository.class.getName();
    }

    @Override
    protected boolean useRepositoryConfiguration(RepositoryMetadata metadata) {
      Class<?> type = metadata.getRepositoryInterface();
      examined.put(type.getName(), metadata);
      return metadata.isReactiveRepository() && !isOfAnotherModule(type);
    }

    @Override
    public <T extends RepositoryConfigurationSource>
        Collection<RepositoryConfiguration<T>> getRepositoryConfigurations(
            T source, ResourceLoader loader, boolean strict) {
      return super.getRepositoryConfigurations(source, loader, false).stream()
          .filter(this::claim)
          .toList();
    }

    @Override
    public void postProcess(BeanDefinitionBuilder builder, RepositoryConfigurationSource source) {
      Object type =
          requireNonNull(
                  builder
                      .getRawBeanDefinition()
                      .getConstructorArgumentValues()
                      .getIndexedArgumentValues()
                      .get(0))
              .getValue();
      builder.addPropertyValue(
          "storedType", requireNonNull(examined.get(String.valueOf(type))).getDomainType());
    }

    private boolean claim(RepositoryConfiguration<?> candidate) {
      String name = candidate.getRepositoryBeanName();
      if (!registry.containsBeanDefinition(name)) {
        return true;
      }
      Class<?> type =
          requireNonNull(examined.get(candidate.getRepositoryInterface())).getRepositoryInterface();
      String rival = String.valueOf(registry.getBeanDefinition(name).getBeanClassName());
      boolean taken =
          rival.startsWith("org.springframework.data.")
              && (SluiceRepository.class.isAssignableFrom(type)
                  || (declared
                      && rival.contains(".r2dbc.")
                      && ancestors(type).noneMatch(each -> each.endsWith(".R2dbcRepository"))));
      if (taken) {
        registry.removeBeanDefinition(name);
      }
      return taken;
    }

    private static boolean isOfAnotherModule(Class<?> type) {
      return ancestors(type)
          .anyMatch(
              name -> name.matches("org\\.springframework\\.data\\.(?!repository\\.|r2dbc\\.).*"));
    }

    private static Stream<String> ancestors(Class<?> type) {
      return Stream.of(type.getInterfaces())
          .flatMap(parent -> Stream.concat(Stream.of(parent.getName()), ancestors(parent)));
    }
  }
}
