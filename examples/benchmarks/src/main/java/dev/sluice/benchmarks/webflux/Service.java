package dev.sluice.benchmarks.webflux;

import static dev.sluice.query.Field.field;
import static org.springframework.data.relational.core.query.Criteria.where;
import static org.springframework.data.relational.core.query.Query.query;

import dev.sluice.Store;
import io.r2dbc.pool.ConnectionPool;
import io.r2dbc.pool.ConnectionPoolConfiguration;
import io.r2dbc.spi.ConnectionFactories;
import java.util.List;
import java.util.stream.LongStream;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Import;
import org.springframework.data.domain.Sort;
import org.springframework.data.r2dbc.core.R2dbcEntityTemplate;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RestController;
import reactor.core.publisher.Mono;

/** All sets of handlers in one application, so that they share a server and a mapper. */
@EnableAutoConfiguration
@Import({Service.OnSluice.class, Service.OnSpringData.class, Service.InMemory.class})
final class Service {
  static final int POOL_SIZE = 10;

  /** Spring Data reads fastest in binary, so it has a second pool of the same size. */
  @Bean
  BinaryPool binaryPool(@Value("${spring.r2dbc.url}") String url) {
    return new BinaryPool(
        new ConnectionPool(
            ConnectionPoolConfiguration.builder(ConnectionFactories.get(url + "?forceBinary=true"))
                .initialSize(POOL_SIZE)
                .maxSize(POOL_SIZE)
                .build()));
  }

  @Bean
  R2dbcEntityTemplate template(BinaryPool binary) {
    return new R2dbcEntityTemplate(binary.pool());
  }

  /** A pool that is itself a bean would take the place of the one that Boot gives to Sluice. */
  record BinaryPool(ConnectionPool pool) implements AutoCloseable {
    @Override
    public void close() {
      pool.dispose();
    }
  }

  @RestController
  record OnSluice(Store<Article, Long> articles) {
    @GetMapping("/sluice/one/{id}")
    Mono<Article> one(@PathVariable("id") long id) {
      return articles.find(id);
    }

    @GetMapping("/sluice/hundred/{id}")
    Mono<List<Article>> hundred(@PathVariable("id") long id) {
      return articles
          .where(field(Article::id).ge(id))
          .orderBy(field(Article::id).asc())
          .limit(100)
          .all()
          .collectList();
    }
  }

  /** The same answers without a database, which no library can beat. */
  @RestController
  static final class InMemory {
    private final List<Article> articles =
        LongStream.range(0, Requests.KEYS + 100).mapToObj(Article::numbered).toList();

    @GetMapping("/memory/one/{id}")
    Mono<Article> one(@PathVariable("id") int id) {
      return Mono.just(articles.get(id));
    }

    @GetMapping("/memory/hundred/{id}")
    Mono<List<Article>> hundred(@PathVariable("id") int id) {
      return Mono.just(articles.subList(id, id + 100));
    }
  }

  @RestController
  record OnSpringData(R2dbcEntityTemplate template) {
    @GetMapping("/spring/one/{id}")
    Mono<Article> one(@PathVariable("id") long id) {
      return template.selectOne(query(where("id").is(id)), Article.class);
    }

    @GetMapping("/spring/hundred/{id}")
    Mono<List<Article>> hundred(@PathVariable("id") long id) {
      return template
          .select(
              query(where("id").greaterThanOrEquals(id)).sort(Sort.by("id")).limit(100),
              Article.class)
          .collectList();
    }
  }
}
