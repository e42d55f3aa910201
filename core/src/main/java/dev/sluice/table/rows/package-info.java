/** How the stored values of a row are bound, selected and compared, for reader and writer alike. */
@NullMarked
package dev.sluice.table.rows;

import org.jspecify.annotations.NullMarked;
