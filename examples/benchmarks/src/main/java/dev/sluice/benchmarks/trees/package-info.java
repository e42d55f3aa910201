/** Reading and writing parents with their children, beside Spring Data and Hibernate Reactive. */
@NullMarked
package dev.sluice.benchmarks.trees;

import org.jspecify.annotations.NullMarked;
