package dev.sluice.benchmarks.trees;

import dev.sluice.Database;
import dev.sluice.Store;
import dev.sluice.benchmarks.harness.Arguments;
import dev.sluice.benchmarks.harness.Counted;
import dev.sluice.benchmarks.harness.Machine;
import dev.sluice.benchmarks.harness.Postgres;
import dev.sluice.benchmarks.harness.Rounds;
import dev.sluice.mapping.HasMany;
import io.r2dbc.pool.ConnectionPool;
import io.r2dbc.pool.ConnectionPoolConfiguration;
import io.r2dbc.spi.ConnectionFactories;
import java.io.IOException;
import java.sql.SQLException;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.data.r2dbc.core.R2dbcEntityTemplate;
import org.springframework.data.relational.core.query.Criteria;
import org.springframework.data.relational.core.query.Query;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/**
 * Reads and writes parents with three children each, and checks that every child is with its own
 * parent.
 */
public final class Report {
  private static final Map<String, String> DEFAULTS =
      Map.of("parents", "20000", "rounds", "5", "url", "", "out", "target/benchmarks");
  private static final int CHILDREN = 3;
  private static final int POOL_SIZE = 4;

  record Parent(Long id, String name, @HasMany List<Child> children) {}

  record Child(@Nullable Long id, @Nullable Long parentId, String name) {}

  /** Spring Data has no relations, so it reads the parent's row by itself. */
  @org.springframework.data.relational.core.mapping.Table("parent")
  record ParentRow(Long id, String name) {}

  private Report() {}

  public static void main(String... args) throws IOException, SQLException {
    Arguments arguments = new Arguments(DEFAULTS, args);
    int count = arguments.number("parents", 1);
    try (Postgres server = new Postgres(arguments.text("url"));
        Database db = Database.connect(server.url("maxSize=" + POOL_SIZE))) {
      Store<Parent, Long> parents = db.store(Parent.class, Long.class);
      Flux<Parent> trees =
          Flux.range(0, count)
              .map(
                  i ->
                      new Parent(
                          (long) i,
                          "n" + i,
                          Collections.nCopies(CHILDREN, new Child(null, null, "n" + i))));
      db.schema()
          .create(Parent.class, Child.class)
          .then(parents.insertTrees(trees))
          .then(db.sql("analyze").execute())
          .block();

      ConnectionPool pool =
          new ConnectionPool(
              ConnectionPoolConfiguration.builder(ConnectionFactories.get(server.url()))
                  .initialSize(POOL_SIZE)
                  .maxSize(POOL_SIZE)
                  .build());
      List<Counted> trials =
          List.of(
              trial(
                  "Sluice, `query().with(Parent::children).all()`",
                  count,
                  parents.query().with(Parent::children).all()),
              trial(
                  "Spring Data, a `select` for each parent, 32 at once",
                  count,
                  queryPerParent(new R2dbcEntityTemplate(pool))));
      Rounds rounds = new Rounds(5, arguments.number("rounds", 1));
      String page =
          "# Trees\n\n- "
              + Machine.describe()
              + "\n- "
              + server.describe()
              + "\n\n"
              + Counted.compare(rounds, "parents", trials);
      pool.dispose();
      Writes writes = new Writes(db, count);
      try (HibernateWriter hibernate = new HibernateWriter(server, POOL_SIZE)) {
        page += "\n" + Counted.compare(rounds, "parents", writes.inserts(hibernate));
        page += "\n" + Counted.compare(rounds, "parents", writes.updates(hibernate));
      }
      System.out.print(page);
      arguments.save("trees.md", page);
    }
  }

  private static Flux<Parent> queryPerParent(R2dbcEntityTemplate template) {
    return template
        .select(ParentRow.class)
        .all()
        .flatMapSequential(
            row ->
                template
                    .select(Query.query(Criteria.where("parentId").is(row.id())), Child.class)
                    .collectList()
                    .map(children -> new Parent(row.id(), row.name(), children)),
            32);
  }

  private static Counted trial(String name, int count, Flux<Parent> read) {
    Mono<Long> whole =
        read.filter(
                parent ->
                    parent.children().stream()
                            .filter(child -> child.name().equals(parent.name()))
                            .count()
                        == CHILDREN)
            .count();
    return new Counted(name, count, Mono.empty(), whole, count);
  }
}
