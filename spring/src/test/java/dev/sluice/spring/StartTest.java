package dev.sluice.spring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sluice.Store;
import dev.sluice.spring.repository.RepositoryBean;
import io.r2dbc.pool.ConnectionPool;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.NullUnmarked;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.springframework.aop.framework.AopProxyUtils;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.data.r2dbc.autoconfigure.DataR2dbcAutoConfiguration;
import org.springframework.boot.data.r2dbc.autoconfigure.DataR2dbcRepositoriesAutoConfiguration;
import org.springframework.boot.flyway.autoconfigure.FlywayAutoConfiguration;
import org.springframework.boot.r2dbc.autoconfigure.R2dbcAutoConfiguration;
import org.springframework.boot.r2dbc.autoconfigure.R2dbcInitializationAutoConfiguration;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.context.annotation.ComponentScan;
import org.springframework.context.annotation.FilterType;
import org.springframework.data.r2dbc.repository.config.EnableR2dbcRepositories;
import org.springframework.data.repository.NoRepositoryBean;
import org.springframework.data.repository.Repository;
import org.springframework.data.repository.reactive.ReactiveCrudRepository;
import org.springframework.r2dbc.connection.R2dbcTransactionManager;
import org.springframework.transaction.ReactiveTransactionManager;
import org.springframework.transaction.TransactionDefinition;
import org.springframework.transaction.TransactionExecution;
import org.springframework.transaction.TransactionExecutionListener;
import org.springframework.transaction.reactive.TransactionalOperator;
import org.springframework.transaction.support.DefaultTransactionDefinition;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Sinks;

/** What happens, and in what order, as an application starts. */
@Timeout(60)
@NullUnmarked
class StartTest {
  record Seed(@org.springframework.data.annotation.Id Long id, String name) {}

  interface Ours extends SluiceRepository<Seed, Long> {}

  interface Theirs extends ReactiveCrudRepository<Seed, Long> {}

  @NoRepositoryBean
  interface Faulty {
    interface Typo extends Repository<Seed, Long> {
      Flux<Seed> findByNam(String name);
    }

    interface Count extends Repository<Seed, Long> {
      Flux<Seed> findByName();
    }

    interface Kind extends Repository<Seed, Long> {
      Flux<Seed> findByName(int name);
    }

    interface Word extends Repository<Seed, Long> {
      Flux<Seed> findByNameNear(String name);
    }

    interface Named extends Repository<Seed, Long> {
      @SqlQuery("select :nam")
      Flux<Seed> findByHand(String name);
    }
  }

  @EnableSluiceRepositories(
      considerNestedRepositories = true,
      includeFilters =
          @ComponentScan.Filter(type = FilterType.ASSIGNABLE_TYPE, classes = Ours.class))
  @EnableR2dbcRepositories(
      considerNestedRepositories = true,
      includeFilters =
          @ComponentScan.Filter(
              type = FilterType.ASSIGNABLE_TYPE,
              classes = {Ours.class, Theirs.class}))
  static class Both {}

  record Garden(Store<Seed, Long> seeds) {}

  private final ApplicationContextRunner application =
      new ApplicationContextRunner()
          .withConfiguration(
              AutoConfigurations.of(
                  R2dbcAutoConfiguration.class,
                  R2dbcInitializationAutoConfiguration.class,
                  SluiceAutoConfiguration.class))
          .withPropertyValues("spring.r2dbc.generate-unique-name=true", "sluice.schema=create");

  @Test
  void repositoriesOfBothKindsStandSideBySide() {
    application
        .withConfiguration(
            AutoConfigurations.of(
                DataR2dbcAutoConfiguration.class, DataR2dbcRepositoriesAutoConfiguration.class))
        .withUserConfiguration(Both.class)
        .run(
            context -> {
              Seed saved =
                  context.getBean(Ours.class).store().insert(new Seed(null, "pea")).block();
              assertThat(context.getBean(Theirs.class).findById(saved.id()).block())
                  .isEqualTo(saved);
              assertThat(AopProxyUtils.ultimateTargetClass(context.getBean(Theirs.class)).getName())
                  .startsWith("org.springframework");
            });
  }

  @Test
  void aMethodThatCannotBeBuiltIsNamed() {
    application.run(
        context -> {
          for (Class<?> faulty : Faulty.class.getDeclaredClasses()) {
            RepositoryBean<Repository<Seed, Long>, Seed, Long> bean = bean(faulty);
            bean.setStoredType(Seed.class);
            assertThatThrownBy(
                    () -> context.getAutowireCapableBeanFactory().initializeBean(bean, "faulty"))
                .hasStackTraceContaining(
                    faulty.getSimpleName()
                        + "."
                        + faulty.getMethods()[0].getName()
                        + " cannot be built");
          }
        });
  }

  @Test
  void tablesAreMadeAfterFlywayAndSchemaScriptsAndBeforeDataScripts() {
    String database = "h2:mem:order" + System.nanoTime();
    application
        .withConfiguration(AutoConfigurations.of(FlywayAutoConfiguration.class))
        .withBean(Garden.class)
        .withPropertyValues(
            "spring.r2dbc.generate-unique-name=false",
            "spring.r2dbc.url=r2dbc:" + database.replace("mem:", "mem:///"),
            "spring.r2dbc.username=sa",
            "spring.flyway.url=jdbc:" + database + ";DB_CLOSE_DELAY=-1",
            "spring.flyway.user=sa",
            "spring.flyway.baseline-on-migrate=true",
            "spring.flyway.baseline-version=0",
            "spring.flyway.locations=classpath:order/flyway",
            "spring.sql.init.schema-locations=classpath:order/schema.sql",
            "spring.sql.init.data-locations=classpath:order/data.sql",
            "sluice.types=" + Bed.class.getName() + "," + Plot.class.getName())
        .run(
            context ->
                assertThat(context.getBean(Garden.class).seeds().find(1L).block())
                    .isEqualTo(new Seed(1L, "pea")));
  }

  record Bed(Long id) {}

  record Plot(Long id) {}

  @Test
  void aTransactionCancelledDuringOrAfterItsBeginGivesItsConnectionBack() {
    application.run(
        context -> {
          R2dbcTransactionManager manager = context.getBean(R2dbcTransactionManager.class);
          ReactiveTransactionManager shielded = context.getBean(ReactiveTransactionManager.class);
          ConnectionPool pool = context.getBean(ConnectionPool.class);
          TransactionalOperator outer = TransactionalOperator.create(shielded);
          TransactionalOperator separate =
              TransactionalOperator.create(
                  shielded,
                  new DefaultTransactionDefinition(TransactionDefinition.PROPAGATION_REQUIRES_NEW));
          for (int step = 1; step <= 4; step++) {
            AtomicInteger left = new AtomicInteger(step);
            AtomicInteger open = new AtomicInteger();
            Sinks.Empty<Void> leave = Sinks.empty();
            Runnable count =
                () -> {
                  if (left.decrementAndGet() == 0) {
                    leave.tryEmitEmpty();
                  }
                };
            manager.setTransactionExecutionListeners(
                List.of(
                    new TransactionExecutionListener() {
                      @Override
                      public void beforeBegin(TransactionExecution transaction) {
                        open.incrementAndGet();
                        count.run();
                      }

                      @Override
                      public void afterBegin(TransactionExecution transaction, Throwable failure) {
                        count.run();
                      }

                      @Override
                      public void afterRollback(
                          TransactionExecution transaction, Throwable failure) {
                        open.decrementAndGet();
                      }
                    }));
            outer
                .transactional(separate.transactional(Mono.never()))
                .takeUntilOther(leave.asMono())
                .block(Duration.ofSeconds(10));
            Mono.fromSupplier(() -> open.get() + pool.getMetrics().orElseThrow().acquiredSize())
                .filter(held -> held == 0)
                .repeatWhenEmpty(tries -> tries.delayElements(Duration.ofMillis(10)))
                .block(Duration.ofSeconds(10));
          }
        });
  }

  @SuppressWarnings("unchecked") // Each faulty interface is one of these.
  private static RepositoryBean<Repository<Seed, Long>, Seed, Long> bean(Class<?> type) {
    return new RepositoryBean<>((Class<Repository<Seed, Long>>) type);
  }
}
