/** Reads and writes JSON Lines and JSON arrays. Not API. */
@NullMarked
package dev.sluice.documents.internal.json;

import org.jspecify.annotations.NullMarked;
