package dev.sluice.library;

import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.context.annotation.Bean;
import org.springframework.data.domain.ReactiveAuditorAware;
import org.springframework.data.r2dbc.mapping.event.BeforeConvertCallback;
import reactor.core.publisher.Mono;

/** The application. */
@SpringBootApplication
@org.springframework.data.r2dbc.config.EnableR2dbcAuditing
class Library {
  @Bean
  ReactiveAuditorAware<String> librarian() {
    return () ->
        Mono.deferContextual(context -> Mono.justOrEmpty(context.<String>getOrEmpty("user")));
  }

  @Bean
  BeforeConvertCallback<Book> trimTitles() {
    return (book, table) -> {
      book.title = book.title.strip();
      return Mono.just(book);
    };
  }
}
