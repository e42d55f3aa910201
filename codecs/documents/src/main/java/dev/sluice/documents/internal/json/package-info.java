/**
 * Reads and writes JSON Lines and JSON arrays. Not API. Jackson parses each record once all of it
 * has arrived, because its non-blocking parser cannot go on after a fault.
 */
@NullMarked
package dev.sluice.documents.internal.json;

import org.jspecify.annotations.NullMarked;
