package dev.sluice.benchmarks.harness;

import static java.util.Objects.requireNonNull;

import java.util.List;
import reactor.core.publisher.Mono;

/** A named trial whose work gives a number, which must be the one expected. */
public final class Counted implements Trial {
  private final String name;
  private final long units;
  private final Mono<?> preparation;
  private final Mono<Long> work;
  private final long expected;
  private Mono<Long> stored;
  private long result;

  public Counted(String name, long units, Mono<?> preparation, Mono<Long> work, long expected) {
    this.name = name;
    this.units = units;
    this.preparation = preparation;
    this.work = work;
    this.expected = expected;
    this.stored = Mono.just(expected);
  }

  /** Also checks, off the clock, that a count of what the work stored is the number expected. */
  public Counted leaving(Mono<Long> count) {
    stored = count;
    return this;
  }

  /** Measures trials in turn, and tabulates each one's rate beside the first one's. */
  public static MarkdownTable compare(Rounds rounds, String unit, List<Counted> trials) {
    List<Samples> rates = rounds.measure(trials);
    MarkdownTable table =
        new MarkdownTable("call", "median " + unit + "/s:", "lowest:", "highest:", "first / this:");
    for (int i = 0; i < trials.size(); i++) {
      Samples rate = rates.get(i);
      table.add(
          trials.get(i).name,
          MarkdownTable.whole(rate.median()),
          MarkdownTable.whole(rate.lowest()),
          MarkdownTable.whole(rate.highest()),
          MarkdownTable.decimal(rates.get(0).median() / rate.median()));
    }
    return table;
  }

  @Override
  public void prepare() {
    preparation.block();
  }

  @Override
  public void run() {
    result = requireNonNull(work.block());
  }

  @Override
  public void check() {
    if (result != expected) {
      throw new IllegalStateException(name + " gave " + result + ", not " + expected);
    }
    long found = requireNonNull(stored.block());
    if (found != expected) {
      throw new IllegalStateException(name + " stored " + found + ", not " + expected);
    }
  }

  @Override
  public long units() {
    return units;
  }
}
