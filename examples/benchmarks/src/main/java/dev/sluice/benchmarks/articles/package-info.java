/** A page of articles with all its parts, typed and in SQL written by hand. */
@NullMarked
package dev.sluice.benchmarks.articles;

import org.jspecify.annotations.NullMarked;
