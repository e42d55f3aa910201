/** What the benchmarks share: arguments, the server, timed rounds, checks, tables and charts. */
@NullMarked
package dev.sluice.benchmarks.harness;

import org.jspecify.annotations.NullMarked;
