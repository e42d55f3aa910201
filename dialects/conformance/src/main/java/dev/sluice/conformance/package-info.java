/**
 * The tests that every dialect must pass. Extend {@link dev.sluice.conformance.Conformance} to run
 * them.
 */
@NullMarked
package dev.sluice.conformance;

import org.jspecify.annotations.NullMarked;
