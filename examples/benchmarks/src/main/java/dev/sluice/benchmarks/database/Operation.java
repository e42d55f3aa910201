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
  FIND_CONCURRENT,
  QUERY,
  QUERY_CONCURRENT;

  static final int POOL_SIZE = 4;
  static final int CALLERS = 64;

  /** Whether the result is the objects that come back, not the contents of the table. */
  boolean reads() {
    return this == READ || queries() || this == FIND || this == FIND_CONCURRENT;
  }

  /** Whether each row is a call of its own. */
  boolean perRow() {
    return this == INSERT_ONE || (reads() && this != READ);
  }

  /** Whether a row is asked for with a condition, which no library may merge with another. */
  boolean queries() {
    return this == QUERY || this == QUERY_CONCURRENT;
  }

  /** How many calls are under way at once. */
  int callers() {
    return this == FIND_CONCURRENT || this == QUERY_CONCURRENT ? CALLERS : 1;
  }
}
