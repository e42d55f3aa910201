package dev.sluice.benchmarks.database;

import dev.sluice.benchmarks.harness.Postgres;
import dev.sluice.benchmarks.harness.Rounds;
import dev.sluice.benchmarks.harness.Samples;
import java.io.IOException;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Runs workloads among the chosen contenders, on a multiple of the usual rows. */
record Race(Postgres server, List<Contender> contenders, Rounds rounds, double scale) {
  /** Code that runs once per call needs more rounds than a loop over rows to be compiled. */
  private static final int PER_ROW_WARM_UP = 3;

  Standings run(Workload workload) throws SQLException, IOException {
    return run(workload, workload.shape());
  }

  private <T> Standings run(Workload workload, Shape<T> shape) throws SQLException, IOException {
    Site site = new Site(server, workload.h2());
    Operation operation = workload.operation();
    int rows = (int) Math.ceil(workload.rows() * scale);
    List<Contender> entered = contenders.stream().filter(each -> each.enters(workload)).toList();
    List<Client<T>> clients = new ArrayList<>();
    List<Attempt<T>> attempts = new ArrayList<>();
    Map<Integer, Plan<T>> plans = new HashMap<>();
    try (Fixture<T> fixture = new Fixture<>(shape, site)) {
      try {
        for (Contender contender : entered) {
          Client<T> client = contender.connect(shape, site);
          clients.add(client);
          Call<T> call = client.call(operation);
          Plan<T> plan =
              plans.computeIfAbsent(
                  Math.max(1, rows / call.divisor()),
                  size -> Plan.of(operation, shape, size, rows));
          attempts.add(
              new Attempt<>(
                  workload.name() + " by " + contender.label(), operation, fixture, call, plan));
        }
        int warmUps = rounds.warmUps() * (operation.perRow() ? PER_ROW_WARM_UP : 1);
        List<Samples> rates = new Rounds(warmUps, rounds.measured()).measure(attempts);
        return new Standings(
            workload,
            rows,
            IntStream.range(0, entered.size())
                .mapToObj(
                    i ->
                        new Standings.Entry(
                            entered.get(i),
                            attempts.get(i).callName(),
                            attempts.get(i).units(),
                            rates.get(i)))
                .toList());
      } finally {
        for (Client<T> client : clients) {
          client.close();
        }
      }
    }
  }
}
