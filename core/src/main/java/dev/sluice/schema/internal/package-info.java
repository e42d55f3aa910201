/** Renders and runs the statements that make tables. */
@NullMarked
package dev.sluice.schema.internal;

import org.jspecify.annotations.NullMarked;
