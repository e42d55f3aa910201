package dev.sluice.spring;

import dev.sluice.Database;
import dev.sluice.DatabaseBuilder;
import dev.sluice.connection.StatementListener;
import dev.sluice.mapping.AnnotationReader;
import dev.sluice.mapping.Converter;
import dev.sluice.mapping.JsonCodec;
import dev.sluice.mapping.Mapping;
import dev.sluice.mapping.Mappings;
import io.micrometer.observation.ObservationRegistry;
import io.r2dbc.pool.ConnectionPool;
import io.r2dbc.spi.ConnectionFactory;
import java.time.Clock;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnSingleCandidate;
import org.springframework.boot.transaction.autoconfigure.TransactionManagerCustomizers;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Primary;
import org.springframework.transaction.ReactiveTransactionManager;

/** The database, and what its connections and transactions need. */
@Configuration(proxyBeanMethods = false)
@ConditionalOnSingleCandidate(ConnectionFactory.class)
final class DatabaseBeans {
  @Bean
  AnnotationReader sluiceSpringDataAnnotations() {
    return new SpringDataAnnotations();
  }

  @Bean
  DialectDefaults sluiceDialectDefaults() {
    return new DialectDefaults();
  }

  @Bean
  @ConditionalOnMissingBean(ReactiveTransactionManager.class)
  DialectTransactionManager sluiceUnshieldedTransactionManager(
      ConnectionFactory factory, ObjectProvider<TransactionManagerCustomizers> customizers) {
    DialectTransactionManager manager = new DialectTransactionManager(factory);
    customizers.ifAvailable(all -> all.customize(manager));
    return manager;
  }

  @Bean({"sluiceTransactionManager", "connectionFactoryTransactionManager"})
  @Primary
  @ConditionalOnBean(DialectTransactionManager.class)
  ReactiveTransactionManager sluiceTransactionManager(DialectTransactionManager manager) {
    return new ShieldedTransactions(manager);
  }

  @Bean
  @ConditionalOnMissingBean
  Database sluiceDatabase(
      ConnectionFactory factory,
      SluiceProperties properties,
      ObjectProvider<Mapping<?>> mappings,
      ObjectProvider<Converter<?, ?>> converters,
      ObjectProvider<AnnotationReader> readers,
      ObjectProvider<Clock> clock,
      ObjectProvider<JsonCodec> json,
      ObjectProvider<StatementListener> listeners,
      ObjectProvider<ObservationRegistry> registry,
      ObjectProvider<SluiceCustomizer> customizers) {
    DatabaseBuilder builder =
        Database.builder()
            .transactions(new SpringTransactions(factory))
            // Any other factory might choose a tenant by each caller's context.
            .mergeLookups(factory instanceof ConnectionPool);
    properties.applyTo(builder);
    builder.mappings(
        readers
            .orderedStream()
            .reduce(Mappings.standard(), Mappings::withAnnotations, (first, second) -> second));
    clock.ifUnique(builder::clock);
    mappings.orderedStream().forEach(builder::mapping);
    converters.orderedStream().forEach(builder::converter);
    json.ifAvailable(builder::json);
    listeners.orderedStream().forEach(builder::listener);
    if (properties.observations()) {
      registry.ifUnique(found -> builder.listener(new StatementObservations(found)));
    }
    customizers.orderedStream().forEach(customizer -> customizer.customize(builder));
    return builder.of(factory);
  }
}
