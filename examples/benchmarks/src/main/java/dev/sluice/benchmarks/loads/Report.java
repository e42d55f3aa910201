package dev.sluice.benchmarks.loads;

import dev.sluice.Database;
import dev.sluice.Store;
import dev.sluice.benchmarks.harness.Arguments;
import dev.sluice.benchmarks.harness.Counted;
import dev.sluice.benchmarks.harness.Machine;
import dev.sluice.benchmarks.harness.Postgres;
import dev.sluice.benchmarks.harness.Rounds;
import dev.sluice.write.LoadOptions;
import java.io.IOException;
import java.math.BigDecimal;
import java.sql.SQLException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** Loads rows of which some repeat a key, beside {@code insertAll} of the rows without those. */
public final class Report {
  private static final Map<String, String> DEFAULTS =
      Map.of("rows", "300000", "rounds", "5", "url", "", "out", "target/benchmarks");

  record Order(
      long id, String name, String email, int quantity, BigDecimal price, Instant created) {}

  private Report() {}

  public static void main(String... args) throws IOException, SQLException {
    Arguments arguments = new Arguments(DEFAULTS, args);
    int rows = arguments.number("rows", 1);
    try (Postgres server = new Postgres(arguments.text("url"));
        Database db = Database.connect(server.url())) {
      Store<Order, Long> orders = db.store(Order.class, Long.class);
      Mono<Void> empty = db.schema().drop(Order.class).then(db.schema().create(Order.class));
      LoadOptions<Order> options =
          LoadOptions.<Order>insert().rejectUpTo(rows, rejected -> Mono.empty());
      List<Counted> trials =
          new ArrayList<>(
              List.of(
                  new Counted(
                      "`insertAll`",
                      rows,
                      empty,
                      orders
                          .insertAll(source(rows, Integer.MAX_VALUE))
                          .then(orders.query().count()),
                      rows)));
      for (int gap : List.of(Integer.MAX_VALUE, 10_000, 1_000, 100)) {
        String name =
            "`load`, "
                + (gap == Integer.MAX_VALUE
                    ? "no row"
                    : String.format(Locale.ROOT, "1 row in %,d", gap))
                + " rejected";
        trials.add(
            new Counted(
                name,
                rows,
                empty,
                orders.load(source(rows, gap), options).then(orders.query().count()),
                rows - rows / gap));
      }
      String page =
          "# Loads\n\n- "
              + Machine.describe()
              + "\n- "
              + server.describe()
              + "\n\n"
              + Counted.compare(new Rounds(3, arguments.number("rounds", 1)), "rows", trials);
      System.out.print(page);
      arguments.save("loads.md", page);
    }
  }

  /** One row in each whole gap, at a seeded place, repeats the first key. */
  private static Flux<Order> source(int rows, int gap) {
    Random random = new Random(gap);
    BitSet repeats = new BitSet();
    for (int i = 0; i < rows / gap; i++) {
      repeats.set(i * gap + 2 + random.nextInt(gap - 1));
    }
    return Flux.range(1, rows)
        .map(
            i ->
                new Order(
                    repeats.get(i) ? 1 : i,
                    "Customer " + i,
                    "user" + i + "@example.org",
                    i % 1000,
                    BigDecimal.valueOf(i, 2),
                    Instant.ofEpochSecond(i)));
  }
}
