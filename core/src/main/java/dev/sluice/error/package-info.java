/** The exceptions that Sluice raises: one unchecked root, and subtypes that a caller can act on. */
@NullMarked
package dev.sluice.error;

import org.jspecify.annotations.NullMarked;
