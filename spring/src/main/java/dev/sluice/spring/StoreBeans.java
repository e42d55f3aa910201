package dev.sluice.spring;

import dev.sluice.Database;
import dev.sluice.Store;
import dev.sluice.error.MappingException;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.beans.factory.config.DependencyDescriptor;
import org.springframework.boot.autoconfigure.condition.ConditionalOnSingleCandidate;
import org.springframework.boot.sql.init.dependency.DatabaseInitializationDependencyConfigurer;
import org.springframework.boot.sql.init.dependency.DependsOnDatabaseInitialization;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Fallback;
import org.springframework.context.annotation.Import;
import org.springframework.context.annotation.Scope;
import org.springframework.core.ResolvableType;

/** A store for each place that asks for one, and the tables of those stores. */
@Configuration(proxyBeanMethods = false)
@ConditionalOnSingleCandidate(Database.class)
@Import(DatabaseInitializationDependencyConfigurer.class)
final class StoreBeans {

  @Bean
  @Fallback
  @Scope(BeanDefinition.SCOPE_PROTOTYPE)
  @SuppressWarnings("unchecked") // The two classes are the type arguments of the place that asks.
  <T, K> Store<T, K> sluiceStore(
      Database database, AutomaticSchema tables, DependencyDescriptor place) {
    ResolvableType wanted = place.getResolvableType().as(Store.class);
    Class<T> type = (Class<T>) wanted.resolveGeneric(0);
    Class<K> keyType = (Class<K>) wanted.resolveGeneric(1);
    if (type == null || keyType == null) {
      throw new MappingException(
          place + " asks for a Store without naming its types. Declare it as Store<Track, Long>.");
    }
    tables.include(type);
    return database.store(type, keyType);
  }

  @Bean
  AutomaticSchema sluiceTables(Database database, SluiceProperties properties) {
    return new AutomaticSchema(database.schema(), properties);
  }

  /** Runs once every singleton has its stores, and before a web server starts. */
  @Bean
  @DependsOnDatabaseInitialization
  SmartInitializingSingleton sluiceSchema(AutomaticSchema tables) {
    return tables::finish;
  }
}
