/** Whether each operation's time grows no faster than its work. */
@NullMarked
package dev.sluice.benchmarks.growth;

import org.jspecify.annotations.NullMarked;
