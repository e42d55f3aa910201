package dev.sluice.benchmarks.database;

/** How many times the rate of a peer, with its fastest settings, Sluice should reach. */
record Target(Contender ours, double factor, Contender peer) {
  static Target times(double factor, Contender peer) {
    return new Target(Contender.SLUICE, factor, peer);
  }
}
