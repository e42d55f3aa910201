/** Loads relations and writes graphs, a level at a time, through the reader and the writer. */
@NullMarked
package dev.sluice.graph.internal;

import org.jspecify.annotations.NullMarked;
