/** The PostgreSQL dialect. */
@NullMarked
package dev.sluice.postgresql;

import org.jspecify.annotations.NullMarked;
