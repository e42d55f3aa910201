/**
 * Reads and writes CSV. Not API. Its cutter is pushed to, where a parser that pulls from a {@code
 * Reader} would hold a thread while it waits.
 */
@NullMarked
package dev.sluice.documents.internal.csv;

import org.jspecify.annotations.NullMarked;
