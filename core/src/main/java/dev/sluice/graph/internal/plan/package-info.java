/** Turns the rows that should exist into statements, ordered by foreign and unique keys. */
@NullMarked
package dev.sluice.graph.internal.plan;

import org.jspecify.annotations.NullMarked;
