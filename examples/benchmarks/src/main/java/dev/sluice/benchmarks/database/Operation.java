package dev.sluice.benchmarks.database;

/** What a contender is asked to do. Each of the first four is one transaction. */
enum Operation {
  INSERT,
  UPDATE,
  UPSERT,
  DELETE,
  READ,
  FIND,
  INSERT_ONE,
  FIND_CONCURRENT;

  static final int POOL_SIZE = 4;
  static final int CALLERS = 64;

  /** Whether the result is the objects that come back, not the contents of the table. */
  boolean reads() {
    return this == READ || this == FIND || this == FIND_CONCURRENT;
  }

  /** Whether each row is a call of its own. */
  boolean perRow() {
    return this == FIND || this == INSERT_ONE || this == FIND_CONCURRENT;
  }
}
