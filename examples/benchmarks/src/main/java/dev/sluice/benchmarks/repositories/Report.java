package dev.sluice.benchmarks.repositories;

import dev.sluice.Database;
import dev.sluice.benchmarks.harness.Arguments;
import dev.sluice.benchmarks.harness.Counted;
import dev.sluice.benchmarks.harness.Machine;
import dev.sluice.benchmarks.harness.MarkdownTable;
import dev.sluice.benchmarks.harness.Postgres;
import dev.sluice.benchmarks.harness.Rounds;
import dev.sluice.mapping.Unique;
import dev.sluice.spring.EnableSluiceRepositories;
import dev.sluice.spring.SluiceAutoConfiguration;
import io.r2dbc.pool.ConnectionPool;
import io.r2dbc.pool.ConnectionPoolConfiguration;
import io.r2dbc.spi.ConnectionFactories;
import java.io.IOException;
import java.math.BigDecimal;
import java.sql.SQLException;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.autoconfigure.ImportAutoConfiguration;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.boot.r2dbc.autoconfigure.R2dbcAutoConfiguration;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.data.annotation.Id;
import org.springframework.data.r2dbc.core.R2dbcEntityTemplate;
import org.springframework.data.r2dbc.repository.support.R2dbcRepositoryFactory;
import org.springframework.data.repository.reactive.ReactiveCrudRepository;
import org.springframework.r2dbc.connection.R2dbcTransactionManager;
import org.springframework.transaction.reactive.TransactionalOperator;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** Measures the calls of a repository on both implementations, each over a pool of four. */
public final class Report {
  private static final Map<String, String> DEFAULTS =
      Map.of("rows", "20000", "rounds", "5", "warmups", "8", "url", "", "out", "target/benchmarks");

  record Article(
      @Id @Nullable Long id,
      @Unique String sku,
      String name,
      int stock,
      BigDecimal price,
      Instant added) {}

  interface Articles extends ReactiveCrudRepository<Article, Long> {
    Mono<Article> findBySku(String sku);
  }

  @EnableSluiceRepositories(considerNestedRepositories = true)
  static class OnSluice {}

  private Report() {}

  public static void main(String... args) throws IOException, SQLException {
    Arguments arguments = new Arguments(DEFAULTS, args);
    int rows = arguments.number("rows", 1);
    try (Postgres server = new Postgres(arguments.text("url"));
        ConfigurableApplicationContext context =
            new SpringApplicationBuilder(OnSluice.class, Starter.class)
                .web(WebApplicationType.NONE)
                .properties(
                    "spring.r2dbc.url=" + server.url(),
                    "spring.r2dbc.pool.initial-size=4",
                    "spring.r2dbc.pool.max-size=4",
                    "spring.main.banner-mode=off")
                .run()) {
      ConnectionPool pool =
          new ConnectionPool(
              ConnectionPoolConfiguration.builder(ConnectionFactories.get(server.url()))
                  .initialSize(4)
                  .maxSize(4)
                  .build());
      try {
        Articles theirs =
            new R2dbcRepositoryFactory(new R2dbcEntityTemplate(pool)).getRepository(Articles.class);
        Articles ours = context.getBean(Articles.class);
        // One commit spares Spring Data a flush for each row, as Sluice's single transaction does.
        TransactionalOperator transaction =
            TransactionalOperator.create(new R2dbcTransactionManager(pool));
        Database db = context.getBean(Database.class);
        Mono<Void> empty = db.schema().drop(Article.class).then(db.schema().create(Article.class));
        Flux<Article> fresh =
            Flux.range(0, rows)
                .map(
                    n ->
                        new Article(
                            null,
                            "SKU-" + n,
                            "Article number " + n,
                            n % 500,
                            BigDecimal.valueOf(1 + n, 2),
                            Instant.ofEpochSecond(n)));
        Rounds rounds = new Rounds(arguments.number("warmups", 0), arguments.number("rounds", 1));
        String saves =
            "## `saveAll` of new rows\n\n"
                + Counted.compare(
                    rounds,
                    "rows",
                    List.of(
                        new Counted("Sluice", rows, empty, ours.saveAll(fresh).count(), rows)
                            .leaving(ours.count()),
                        new Counted(
                                "Spring Data R2DBC",
                                rows,
                                empty,
                                transaction.transactional(theirs.saveAll(fresh)).count(),
                                rows)
                            .leaving(ours.count())));
        BiFunction<Integer, Function<Articles, Flux<?>>, MarkdownTable> reads =
            (units, call) ->
                Counted.compare(
                    rounds,
                    "rows",
                    List.of(
                        new Counted("Sluice", units, Mono.empty(), call.apply(ours).count(), units),
                        new Counted(
                            "Spring Data R2DBC",
                            units,
                            Mono.empty(),
                            call.apply(theirs).count(),
                            units)));
        String page =
            "# Repositories\n\n- "
                + Machine.describe()
                + "\n- "
                + server.describe()
                + "\n\n"
                + saves
                + "\n## `findAll`\n\n"
                + reads.apply(rows * 10, articles -> articles.findAll().repeat(9))
                + "\n## A derived query, 64 at once\n\n"
                + reads.apply(
                    rows,
                    articles ->
                        Flux.range(0, rows).flatMap(n -> articles.findBySku("SKU-" + n), 64));
        System.out.print(page);
        arguments.save("repositories.md", page);
      } finally {
        pool.dispose();
      }
    }
  }

  @ImportAutoConfiguration({R2dbcAutoConfiguration.class, SluiceAutoConfiguration.class})
  static class Starter {}
}
