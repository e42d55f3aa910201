/**
 * The writer: objects become pending rows, rows become chunks, and each chunk becomes a statement.
 */
@NullMarked
package dev.sluice.write.internal;

import org.jspecify.annotations.NullMarked;
