/**
 * Binary-to-text encodings for reactive streams, arrays, strings and blocking streams. Start at
 * {@link dev.sluice.codecs.Encodings}.
 */
@NullMarked
package dev.sluice.codecs;

import org.jspecify.annotations.NullMarked;
