/** What committing as it goes, and rejecting rows, cost a load. */
@NullMarked
package dev.sluice.benchmarks.loads;

import org.jspecify.annotations.NullMarked;
