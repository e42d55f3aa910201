/** What all the stores of one database share. */
@NullMarked
package dev.sluice.table;

import org.jspecify.annotations.NullMarked;
