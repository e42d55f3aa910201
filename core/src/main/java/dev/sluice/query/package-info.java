/** Fields, conditions and orderings, as immutable values that need no database. */
@NullMarked
package dev.sluice.query;

import org.jspecify.annotations.NullMarked;
