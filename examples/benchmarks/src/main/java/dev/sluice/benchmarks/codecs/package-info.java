/** The streaming codecs against the one-shot calls of the JDK and Netty. */
@NullMarked
package dev.sluice.benchmarks.codecs;

import org.jspecify.annotations.NullMarked;
