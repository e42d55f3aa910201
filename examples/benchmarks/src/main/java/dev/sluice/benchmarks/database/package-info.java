/** Sluice and its peers, doing the same work on the same table and rows. */
@NullMarked
package dev.sluice.benchmarks.database;

import org.jspecify.annotations.NullMarked;
