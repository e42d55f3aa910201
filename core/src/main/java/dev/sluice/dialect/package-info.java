/**
 * What a database must supply: its SQL syntax, a session over its driver, and the meaning of its
 * errors.
 */
@NullMarked
package dev.sluice.dialect;

import org.jspecify.annotations.NullMarked;
