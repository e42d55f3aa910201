package dev.sluice.read;

import java.util.Optional;

/** The objects of one row of a join. */
public interface Joined {
  /** The object of one of the parts that were asked for, or empty if the row has none. */
  <T> Optional<T> get(Part<T> part);
}
