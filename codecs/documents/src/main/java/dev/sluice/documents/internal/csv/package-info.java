/** Reads and writes CSV. Not API. */
@NullMarked
package dev.sluice.documents.internal.csv;

import org.jspecify.annotations.NullMarked;
