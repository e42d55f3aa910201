package dev.sluice.spring.repository;

import static java.util.Objects.requireNonNull;

import dev.sluice.Database;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.data.repository.Repository;
import org.springframework.data.repository.core.support.RepositoryFactoryBeanSupport;
import org.springframework.data.repository.core.support.RepositoryFactorySupport;

/**
 * Makes the bean of one repository interface.
 *
 * @param <R> the interface
 * @param <T> the mapped class
 * @param <K> its key
 */
public final class RepositoryBean<R extends Repository<T, K>, T, K>
    extends RepositoryFactoryBeanSupport<R, T, K> {
  private @Nullable BeanFactory beans;
  private @Nullable Class<?> storedType;

  public RepositoryBean(Class<? extends R> repositoryInterface) {
    super(repositoryInterface);
  }

  /** As a property of the definition, it is known before any bean is made. */
  public void setStoredType(Class<?> storedType) {
    this.storedType = storedType;
  }

  @Override
  public void setBeanFactory(BeanFactory beans) {
    super.setBeanFactory(beans);
    this.beans = beans;
  }

  @Override
  protected RepositoryFactorySupport createRepositoryFactory() {
    BeanFactory application = requireNonNull(beans);
    application
        .getBeanProvider(StoredTypes.class)
        .ifAvailable(types -> types.include(requireNonNull(storedType)));
    return new Repositories(application.getBean(Database.class), application);
  }
}
