/** How long the generator takes, and how that grows with the number of tables. */
@NullMarked
package dev.sluice.benchmarks.generator;

import org.jspecify.annotations.NullMarked;
