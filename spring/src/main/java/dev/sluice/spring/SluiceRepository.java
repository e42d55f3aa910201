package dev.sluice.spring;

import dev.sluice.Store;
import org.springframework.data.repository.NoRepositoryBean;
import org.springframework.data.repository.query.ReactiveQueryByExampleExecutor;
import org.springframework.data.repository.reactive.ReactiveCrudRepository;
import org.springframework.data.repository.reactive.ReactiveSortingRepository;

/**
 * A Spring Data repository that Sluice implements, also in an application that has Spring Data
 * R2DBC's own. It needs {@code spring-data-commons}.
 *
 * @param <T> the mapped class
 * @param <K> its key
 */
@NoRepositoryBean
@SuppressWarnings("exports") // Whoever declares a repository requires Spring Data's module too.
public interface SluiceRepository<T, K>
    extends ReactiveCrudRepository<T, K>,
        ReactiveSortingRepository<T, K>,
        ReactiveQueryByExampleExecutor<T> {
  /** The store of the same table, which keeps Sluice's own meanings and exceptions. */
  Store<T, K> store();
}
