package dev.sluice.benchmarks.harness;

import java.util.List;

/** The figures of several rounds, in ascending order. */
public record Samples(List<Double> values) {
  public Samples {
    values = values.stream().sorted().toList();
  }

  public double median() {
    return (values.get((values.size() - 1) / 2) + values.get(values.size() / 2)) / 2;
  }

  public double lowest() {
    return values.get(0);
  }

  public double highest() {
    return values.get(values.size() - 1);
  }
}
