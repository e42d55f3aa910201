package dev.sluice.benchmarks.pgbench;

import dev.sluice.benchmarks.harness.Trial;
import java.sql.SQLException;
import java.util.List;
import java.util.OptionalDouble;

/** One contender's turn, after which the bank is audited. */
final class Turn implements Trial {
  private final String name;
  private final Clients clients;
  private final Bank bank;
  private final int count;
  private List<Transfer> transfers = List.of();
  private long historyBefore;
  private OptionalDouble ownRate = OptionalDouble.empty();

  Turn(String name, Clients clients, Bank bank, int count) {
    this.name = name;
    this.clients = clients;
    this.bank = bank;
    this.count = count;
  }

  @Override
  public void prepare() throws SQLException {
    bank.vacuum();
    historyBefore = bank.historySize();
    transfers = bank.draw(count);
  }

  @Override
  public void run() throws Exception {
    ownRate = clients.run(transfers);
  }

  @Override
  public void check() throws SQLException {
    long added = bank.historySize() - historyBefore;
    if (added != count) {
      throw new IllegalStateException("The history gained " + added + " of " + count + " rows.");
    }
    bank.audit();
  }

  @Override
  public long units() {
    return count;
  }

  @Override
  public double rate(long nanos) {
    return ownRate.orElse(Trial.super.rate(nanos));
  }

  @Override
  public String toString() {
    return name;
  }
}
