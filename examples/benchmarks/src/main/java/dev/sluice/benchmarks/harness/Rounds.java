package dev.sluice.benchmarks.harness;

import java.util.ArrayList;
import java.util.List;

/** Runs trials in turn, round by round, so that a drift of the machine touches them all. */
public record Rounds(int warmUps, int measured) {
  /** The units per second of each trial, in the order given. */
  public List<Samples> measure(List<? extends Trial> trials) {
    List<List<Double>> rates = new ArrayList<>();
    trials.forEach(trial -> rates.add(new ArrayList<>()));
    for (int round = -warmUps; round < measured; round++) {
      for (int turn = 0; turn < trials.size(); turn++) {
        // Each round starts with another trial.
        int index = Math.floorMod(round + turn, trials.size());
        double rate = rate(trials.get(index));
        if (round >= 0) {
          rates.get(index).add(rate);
        }
      }
    }
    return rates.stream().map(Samples::new).toList();
  }

  private static double rate(Trial trial) {
    try {
      trial.prepare();
      long start = System.nanoTime();
      trial.run();
      long nanos = System.nanoTime() - start;
      trial.check();
      return trial.rate(nanos);
    } catch (Exception e) {
      throw new IllegalStateException(trial + " failed", e);
    }
  }
}
