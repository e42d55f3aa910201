/** Objects with their relations: writing trees, and the unit of work. */
@NullMarked
package dev.sluice.graph;

import org.jspecify.annotations.NullMarked;
