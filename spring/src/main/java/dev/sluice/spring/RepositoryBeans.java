package dev.sluice.spring;

import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBooleanProperty;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingClass;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.Order;
import org.springframework.data.domain.ReactiveAuditorAware;
import org.springframework.data.r2dbc.mapping.R2dbcMappingContext;
import org.springframework.data.repository.reactive.ReactiveCrudRepository;
import org.springframework.util.function.SingletonSupplier;

/** What an application with Spring Data on its class path gets besides. */
@Configuration(proxyBeanMethods = false)
@ConditionalOnClass(ReactiveCrudRepository.class)
@ConditionalOnBean(AutomaticSchema.class)
@Import({RepositoryBeans.Scan.class, RepositoryBeans.R2dbcAuditing.class})
final class RepositoryBeans {
  /** First, so that the application's own customizers have the last word. */
  @Bean
  @Order(Ordered.HIGHEST_PRECEDENCE)
  SluiceCustomizer sluiceAuditor(
      ObjectProvider<ReactiveAuditorAware<?>> auditors, ListableBeanFactory beans) {
    return builder -> {
      if (beans.getBeanNamesForType(ReactiveAuditorAware.class, false, false).length > 0) {
        // The auditor is looked up late, as it may itself need a repository.
        SingletonSupplier<ReactiveAuditorAware<?>> auditor =
            SingletonSupplier.of(auditors::getObject);
        builder.auditor(context -> auditor.obtain().getCurrentAuditor());
      }
    };
  }

  @Configuration(proxyBeanMethods = false)
  @ConditionalOnClass(ReactiveCrudRepository.class)
  @ConditionalOnBooleanProperty(name = "sluice.repositories", matchIfMissing = true)
  @Import(RepositoryScan.Automatic.class)
  static final class Scan {}

  /** {@code @EnableR2dbcAuditing} asks for a bean that only Boot's own Spring Data R2DBC makes. */
  @Configuration(proxyBeanMethods = false)
  @ConditionalOnClass(name = "org.springframework.data.r2dbc.mapping.R2dbcMappingContext")
  @ConditionalOnMissingClass(
      "org.springframework.boot.data.r2dbc.autoconfigure.DataR2dbcAutoConfiguration")
  @ConditionalOnBean(name = "r2dbcAuditingHandler")
  static final class R2dbcAuditing {
    @Bean
    @ConditionalOnMissingBean
    R2dbcMappingContext r2dbcMappingContext() {
      return new R2dbcMappingContext();
    }
  }
}
