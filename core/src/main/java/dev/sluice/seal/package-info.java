/** The borders between Sluice's publishers and its caller's code. */
@NullMarked
package dev.sluice.seal;

import org.jspecify.annotations.NullMarked;
