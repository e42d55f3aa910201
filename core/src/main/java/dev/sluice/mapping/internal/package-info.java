/** The machinery of mapping, and its one way into the public types. */
@NullMarked
package dev.sluice.mapping.internal;

import org.jspecify.annotations.NullMarked;
