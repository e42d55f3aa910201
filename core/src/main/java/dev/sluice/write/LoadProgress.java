package dev.sluice.write;

/**
 * The state of a load after a commit.
 *
 * @param done the source rows that are committed or rejected, counting those before a resume
 * @param committed the rows that this run has stored
 * @param rejected the rows that this run has handed to its handler
 * @param rowsPerSecond how fast this run has stored rows
 */
public record LoadProgress(long done, long committed, long rejected, double rowsPerSecond) {}
