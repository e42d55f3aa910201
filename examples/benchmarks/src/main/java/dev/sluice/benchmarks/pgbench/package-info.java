/** The default transaction of pgbench, on Sluice, on JDBC and in pgbench itself. */
@NullMarked
package dev.sluice.benchmarks.pgbench;

import org.jspecify.annotations.NullMarked;
