package dev.sluice.spring;

import dev.sluice.Database;
import dev.sluice.Store;
import dev.sluice.error.MappingException;
import dev.sluice.schema.Schema;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArraySet;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.beans.factory.config.DependencyDescriptor;
import org.springframework.boot.autoconfigure.condition.ConditionalOnSingleCandidate;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Fallback;
import org.springframework.context.annotation.Scope;
import org.springframework.core.ResolvableType;
import reactor.core.publisher.Mono;

/** A store for each place that asks for one, and the tables of those stores. */
@Configuration(proxyBeanMethods = false)
@ConditionalOnSingleCandidate(Database.class)
final class StoreBeans {
  private final Set<Class<?>> types = new CopyOnWriteArraySet<>();

  @Bean
  @Fallback
  @Scope(BeanDefinition.SCOPE_PROTOTYPE)
  @SuppressWarnings("unchecked") // The two classes are the type arguments of the place that asks.
  <T, K> Store<T, K> sluiceStore(Database database, DependencyDescriptor place) {
    ResolvableType wanted = place.getResolvableType().as(Store.class);
    Class<T> type = (Class<T>) wanted.resolveGeneric(0);
    Class<K> keyType = (Class<K>) wanted.resolveGeneric(1);
    if (type == null || keyType == null) {
      throw new MappingException(
          place + " asks for a Store without naming its types. Declare it as Store<Track, Long>.");
    }
    types.add(type);
    return database.store(type, keyType);
  }

  /** Runs once every singleton has its stores, and before a web server starts. */
  @Bean
  SmartInitializingSingleton sluiceSchema(Database database, SluiceProperties properties) {
    types.addAll(properties.types());
    return () -> prepare(database.schema(), properties.schema()).block();
  }

  private Mono<?> prepare(Schema schema, SluiceProperties.SchemaAction action) {
    Class<?>[] all = types.toArray(Class<?>[]::new);
    return switch (action) {
      case NONE -> Mono.empty();
      case VALIDATE -> schema.validate(all);
      case CREATE -> schema.create(all);
      case MIGRATE -> schema.migrate(all);
    };
  }
}
