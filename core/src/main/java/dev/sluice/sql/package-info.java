/** Writes the SQL of queries: typed ones from their terms, and plain ones from their text. */
@NullMarked
package dev.sluice.sql;

import org.jspecify.annotations.NullMarked;
