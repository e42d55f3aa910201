/** A lending library that is written for Spring Data R2DBC, and imports nothing from Sluice. */
@NullMarked
package dev.sluice.library;

import org.jspecify.annotations.NullMarked;
