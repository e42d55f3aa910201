/** Reads and writes the spellings of a single value. Not API. */
@NullMarked
package dev.sluice.documents.internal.values;

import org.jspecify.annotations.NullMarked;
