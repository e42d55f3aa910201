/** Mapped objects to and from files, with the names and conversions that their tables use. */
@NullMarked
package dev.sluice.documents;

import org.jspecify.annotations.NullMarked;
