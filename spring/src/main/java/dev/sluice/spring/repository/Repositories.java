package dev.sluice.spring.repository;

import dev.sluice.Database;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.aopalliance.intercept.MethodInterceptor;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.dao.InvalidDataAccessApiUsageException;
import org.springframework.data.repository.core.EntityInformation;
import org.springframework.data.repository.core.RepositoryInformation;
import org.springframework.data.repository.core.RepositoryMetadata;
import org.springframework.data.repository.core.support.ReactiveRepositoryFactorySupport;
import org.springframework.data.repository.query.QueryLookupStrategy;
import org.springframework.data.repository.query.ValueExpressionDelegate;

/** Gives Spring Data the base class and the query methods of a repository. */
final class Repositories extends ReactiveRepositoryFactorySupport {
  private final Database database;
  private final BeanFactory beans;
  private final Map<Class<?>, Entity<?, ?>> entities = new ConcurrentHashMap<>();

  Repositories(Database database, BeanFactory beans) {
    this.database = database;
    this.beans = beans;
    addRepositoryProxyPostProcessor(
        (proxy, information) -> proxy.addAdvice((MethodInterceptor) SpringErrors::around));
  }

  @Override
  public EntityInformation<?, ?> getEntityInformation(RepositoryMetadata metadata) {
    return entity(metadata);
  }

  @Override
  protected Object getTargetRepository(RepositoryInformation information) {
    return new StoreRepository<>(entity(information), getProjectionFactory());
  }

  @Override
  protected Class<?> getRepositoryBaseClass(RepositoryMetadata metadata) {
    return StoreRepository.class;
  }

  @Override
  protected Optional<QueryLookupStrategy> getQueryLookupStrategy(
      QueryLookupStrategy.@Nullable Key key, ValueExpressionDelegate expressions) {
    return Optional.of(
        (method, metadata, projections, named) -> {
          try {
            Signature signature = new Signature(method, metadata, projections);
            String sql = signature.sql(named);
            return sql == null
                ? new DerivedQuery<>(signature, entity(metadata), projections)
                : new DeclaredQuery(signature, sql, entity(metadata), projections, expressions);
          } catch (RuntimeException e) {
            throw new InvalidDataAccessApiUsageException(
                "%s.%s cannot be built: %s"
                    .formatted(
                        metadata.getRepositoryInterface().getSimpleName(),
                        method.getName(),
                        e.getMessage()),
                e);
          }
        });
  }

  private Entity<?, ?> entity(RepositoryMetadata metadata) {
    return entities.computeIfAbsent(
        metadata.getRepositoryInterface(),
        unknown -> new Entity<>(database, metadata.getDomainType(), metadata.getIdType(), beans));
  }
}
