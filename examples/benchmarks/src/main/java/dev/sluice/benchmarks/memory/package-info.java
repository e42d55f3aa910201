/** Far more rows than fit in memory, in and out of a JVM with 64 MB. */
@NullMarked
package dev.sluice.benchmarks.memory;

import org.jspecify.annotations.NullMarked;
