/** Reading parents with their children, beside a query for each parent. */
@NullMarked
package dev.sluice.benchmarks.trees;

import org.jspecify.annotations.NullMarked;
