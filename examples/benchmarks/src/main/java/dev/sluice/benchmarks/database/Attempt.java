package dev.sluice.benchmarks.database;

import dev.sluice.benchmarks.harness.Trial;
import java.sql.SQLException;

/** One contender's turn at a workload. */
final class Attempt<T> implements Trial {
  private final String name;
  private final Operation operation;
  private final Fixture<T> fixture;
  private final Call<T> call;
  private final Plan<T> plan;
  private Received read = new Received();

  Attempt(String name, Operation operation, Fixture<T> fixture, Call<T> call, Plan<T> plan) {
    this.name = name;
    this.operation = operation;
    this.fixture = fixture;
    this.call = call;
    this.plan = plan;
  }

  @Override
  public void prepare() throws Exception {
    read = new Received();
    fixture.reset(plan.stored(), operation);
    call.before().run(work());
  }

  @Override
  public void run() throws Exception {
    call.timed().run(work());
  }

  @Override
  public void check() throws SQLException {
    (operation.reads() ? read.checksum() : fixture.contents()).require(plan.expected());
  }

  @Override
  public long units() {
    return plan.size();
  }

  String callName() {
    return call.name();
  }

  @Override
  public String toString() {
    return name;
  }

  private Work<T> work() {
    return new Work<>(plan.rows(), plan.keys(), read);
  }
}
