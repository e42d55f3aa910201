package dev.sluice.spring;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.Database;
import dev.sluice.Store;
import dev.sluice.connection.StatementListener;
import dev.sluice.error.MappingException;
import dev.sluice.mapping.Converter;
import dev.sluice.mapping.Json;
import dev.sluice.mapping.Mapping;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.jspecify.annotations.NullUnmarked;
import org.junit.jupiter.api.Test;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.r2dbc.autoconfigure.R2dbcAutoConfiguration;
import org.springframework.boot.test.context.runner.ReactiveWebApplicationContextRunner;
import org.springframework.context.annotation.Bean;
import reactor.core.publisher.Flux;
import tools.jackson.databind.PropertyNamingStrategies;
import tools.jackson.databind.json.JsonMapper;

@NullUnmarked
class AutoConfigurationTest {
  record Isbn(String digits) {}

  record Cover(String mainColour) {}

  record Book(Long id, Isbn isbn, @Json Cover cover) {}

  record Shelf(Integer id, String room) {}

  record Library(Store<Book, Long> books, Store<Shelf, Integer> shelves) {}

  record Shelving(Store<Shelf, Integer> shelves) {}

  static class Mapped {
    @Bean
    JsonMapper mapper() {
      return JsonMapper.builder()
          .propertyNamingStrategy(PropertyNamingStrategies.SNAKE_CASE)
          .build();
    }

    // snippet: spring-beans
    @Bean
    Converter<Isbn, String> isbns() {
      return Converter.of(Isbn.class, String.class, Isbn::digits, Isbn::new);
    }

    @Bean
    Mapping<Book> books() {
      return Mapping.of(Book.class).table("volume");
    }
    // end snippet
  }

  static class OwnStore {
    @Bean
    Store<Shelf, Integer> ownShelves() {
      return Database.connect("r2dbc:h2:mem:///unused").store(Shelf.class, Integer.class);
    }
  }

  private final ReactiveWebApplicationContextRunner application =
      new ReactiveWebApplicationContextRunner()
          .withConfiguration(
              AutoConfigurations.of(R2dbcAutoConfiguration.class, SluiceAutoConfiguration.class))
          .withPropertyValues("spring.r2dbc.url=r2dbc:h2:mem:///configured");

  @Test
  void aMalformedUrlStopsTheStartWithoutShowingItsPassword() {
    for (String url :
        List.of(
            "jdbc:postgresql://127.0.0.1/x?password=hunter2",
            "r2dbc:postgresql://ann:hunter2%zz@127.0.0.1/x")) {
      application
          .withPropertyValues("spring.r2dbc.url=" + url)
          .run(
              context ->
                  assertThat(context)
                      .getFailure()
                      .hasMessageContaining("r2dbc:postgresql://")
                      .hasMessageNotContaining("hunter2")
                      .hasNoCause());
    }
  }

  @Test
  void injectedStoresHaveTheirTablesAndUseTheApplicationsBeans() {
    application
        .withUserConfiguration(Mapped.class, Library.class)
        .withPropertyValues("sluice.schema=create")
        .run(
            context -> {
              Library library = context.getBean(Library.class);
              Book book = new Book(1L, new Isbn("978"), new Cover("red"));
              library.books().insert(book).block();

              assertThat(library.books().find(1L).block()).isEqualTo(book);
              assertThat(library.shelves().query().count().block()).isZero();
              Database db = context.getBean(Database.class);
              assertThat(db.sql("select cover from volume").as(String.class).one().block())
                  .contains("main_colour");
              assertThat(context).hasSingleBean(ProblemResponses.class);
            });
  }

  @Test
  void validationStopsTheStartAndByDefaultNothingIsTouched() {
    application
        .withUserConfiguration(Shelving.class)
        .run(
            context ->
                assertThat(context.getBean(Database.class).schema().inspect().block().tables())
                    .isEmpty())
        .withPropertyValues("sluice.schema=validate")
        .run(context -> assertThat(context).getFailure().isInstanceOf(MappingException.class));
  }

  @Test
  void propertiesListTypesSetChunksAndTurnProblemsOff() {
    List<Long> inserted = new CopyOnWriteArrayList<>();
    StatementListener listener = event -> inserted.add(event.rows());
    application
        .withBean(SluiceCustomizer.class, () -> builder -> builder.listener(listener))
        .withPropertyValues(
            "sluice.schema=migrate",
            "sluice.types=" + Shelf.class.getName(),
            "sluice.chunk-rows=4",
            "sluice.problem-details=false")
        .run(
            context -> {
              inserted.clear();
              context
                  .getBean(Database.class)
                  .store(Shelf.class, Integer.class)
                  .insertAll(Flux.range(1, 10).map(n -> new Shelf(n, "hall")))
                  .block();

              assertThat(inserted).containsExactly(4L, 4L, 2L);
              assertThat(context).doesNotHaveBean(ProblemResponses.class);
            });
  }

  @Test
  void theApplicationsOwnDatabaseAndStoresWin() {
    Database own =
        Database.builder().converter(new Mapped().isbns()).connect("r2dbc:h2:mem:///own");
    record Ledger(Long id, Isbn isbn) {}
    record Office(Store<Ledger, Long> ledgers, Store<Shelf, Integer> shelves) {}
    application
        .withBean(Database.class, () -> own)
        .withUserConfiguration(OwnStore.class)
        .withBean(Office.class)
        .run(
            context -> {
              Office office = context.getBean(Office.class);
              assertThat(office.ledgers()).isSameAs(own.store(Ledger.class, Long.class));
              assertThat(office.shelves()).isSameAs(context.getBean("ownShelves"));
            });
  }

  @Test
  void editorsGetThePropertiesWithTheirDescriptions() {
    assertThat(Path.of("target/classes/META-INF/spring-configuration-metadata.json"))
        .content(UTF_8)
        .contains("sluice.chunk-rows", "Most rows in one statement");
  }
}
