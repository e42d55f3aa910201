/** Single values larger than memory, in and out of a JVM with 64 MB. */
@NullMarked
package dev.sluice.benchmarks.binaries;

import org.jspecify.annotations.NullMarked;
