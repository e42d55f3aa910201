package dev.sluice.benchmarks.database;

import dev.sluice.benchmarks.harness.Checksum;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.LongStream;

/**
 * The data of an operation on so many rows.
 *
 * @param stored how many rows the table starts with
 * @param expected the objects read, or else the table's contents afterwards
 */
record Plan<T>(int size, int stored, List<T> rows, List<Long> keys, Checksum expected) {
  /** The whole size is that of the workload, which a slow contender does only part of. */
  static <T> Plan<T> of(Operation operation, Shape<T> shape, int size, int wholeSize) {
    int stored =
        switch (operation) {
          case INSERT, INSERT_ONE -> 0;
          case UPSERT -> size / 2;
          case UPDATE, READ -> size;
          // Some rows must survive.
          case DELETE -> size + size / 10 + 1;
          case FIND, FIND_CONCURRENT, QUERY, QUERY_CONCURRENT -> wholeSize;
        };
    List<T> rows = new ArrayList<>();
    List<Long> keys = new ArrayList<>();
    Checksum expected = new Checksum();
    switch (operation) {
      case INSERT, INSERT_ONE, UPDATE, UPSERT -> {
        rows.addAll(shape.invent(1, size, 1));
        rows.forEach(expected::add);
      }
      case DELETE -> {
        LongStream.rangeClosed(1, size).forEach(keys::add);
        shape.invent(size + 1L, stored, 0).forEach(expected::add);
      }
      case READ -> shape.invent(1, size, 0).forEach(expected::add);
      case FIND, FIND_CONCURRENT, QUERY, QUERY_CONCURRENT -> {
        LongStream.rangeClosed(1, stored).forEach(keys::add);
        Collections.shuffle(keys, new Random(1));
        keys.subList(size, stored).clear();
        keys.forEach(key -> expected.add(key, shape.invent(key, 0)));
      }
    }
    return new Plan<>(size, stored, rows, keys, expected);
  }
}
