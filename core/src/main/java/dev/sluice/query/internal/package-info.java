/** What conditions and expressions are made of. */
@NullMarked
package dev.sluice.query.internal;

import org.jspecify.annotations.NullMarked;
