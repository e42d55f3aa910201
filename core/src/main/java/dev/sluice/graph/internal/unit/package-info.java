/** Holds the objects of a unit of work, and says which rows they stand for. */
@NullMarked
package dev.sluice.graph.internal.unit;

import org.jspecify.annotations.NullMarked;
