/** The H2 dialect. H2 is blocking code, so all of its work runs on threads of its own. */
@NullMarked
package dev.sluice.h2;

import org.jspecify.annotations.NullMarked;
