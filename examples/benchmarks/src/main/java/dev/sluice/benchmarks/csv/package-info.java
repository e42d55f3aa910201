/** A CSV file into PostgreSQL, against {@code psql}'s {@code \copy}. */
@NullMarked
package dev.sluice.benchmarks.csv;

import org.jspecify.annotations.NullMarked;
