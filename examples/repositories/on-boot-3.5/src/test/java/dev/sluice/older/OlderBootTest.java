package dev.sluice.older;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.Database;
import dev.sluice.Store;
import dev.sluice.spring.SpringTransactions;
import io.r2dbc.spi.ConnectionFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.context.annotation.Bean;
import org.springframework.transaction.reactive.TransactionalOperator;
import reactor.core.publisher.Mono;

@Timeout(60)
class OlderBootTest {
  record Note(Long id, String text) {}

  @EnableAutoConfiguration
  static class Application {
    // snippet: spring-older-boot
    @Bean
    Database database(ConnectionFactory factory) {
      return Database.builder().transactions(new SpringTransactions(factory)).of(factory);
    }

    @Bean
    Store<Note, Long> notes(Database database) {
      return database.store(Note.class, Long.class);
    }
    // end snippet
  }

  private final ApplicationContextRunner application =
      new ApplicationContextRunner()
          .withUserConfiguration(Application.class)
          .withPropertyValues("spring.r2dbc.url=r2dbc:h2:mem:///older");

  @Test
  void theStarterSaysWhatItNeeds() {
    application.run(
        context ->
            assertThat(context)
                .getFailure()
                .hasStackTraceContaining("needs Spring Boot 4.0 or later"));
  }

  @Test
  void aFewBeansGiveADatabaseThatJoinsSpringsTransactions() {
    application
        .withPropertyValues(
            "spring.autoconfigure.exclude=dev.sluice.spring.SluiceAutoConfiguration")
        .run(
            context -> {
              Database database = context.getBean(Database.class);
              Store<Note, Long> notes = database.store(Note.class, Long.class);
              database.schema().create(Note.class).then(notes.insert(new Note(1L, "kept"))).block();
              Mono<Note> failing =
                  notes
                      .insert(new Note(2L, "undone"))
                      .then(Mono.error(new IllegalStateException()));
              context
                  .getBean(TransactionalOperator.class)
                  .transactional(failing)
                  .onErrorComplete()
                  .block();
              assertThat(notes.query().keys().collectList().block()).containsExactly(1L);
            });
  }
}
