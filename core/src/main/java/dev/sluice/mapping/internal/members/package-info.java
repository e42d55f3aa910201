/** How classes are taken apart and put together. */
@NullMarked
package dev.sluice.mapping.internal.members;

import org.jspecify.annotations.NullMarked;
