package dev.sluice.benchmarks.pgbench;

/** The parameters of one transaction. */
record Transfer(int account, int teller, int branch, int delta) {}
