/** How Java values become stored values, and back. */
@NullMarked
package dev.sluice.mapping.internal.values;

import org.jspecify.annotations.NullMarked;
