/** The reader: renders queries, and turns rows into objects. */
@NullMarked
package dev.sluice.read.internal;

import org.jspecify.annotations.NullMarked;
