/** Reads the live schema, works out the wanted one, and compares the two. */
@NullMarked
package dev.sluice.schema.internal;

import org.jspecify.annotations.NullMarked;
