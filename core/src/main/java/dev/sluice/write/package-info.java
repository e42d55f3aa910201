/** Writing objects, one at a time and in set-based batches. */
@NullMarked
package dev.sluice.write;

import org.jspecify.annotations.NullMarked;
