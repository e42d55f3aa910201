/**
 * The tests that every dialect must pass. Extend {@link dev.sluice.conformance.Conformance} to run
 * them. Its sample classes hold nulls, which they could not if it were null-marked.
 */
@NullUnmarked
package dev.sluice.conformance;

import org.jspecify.annotations.NullUnmarked;
