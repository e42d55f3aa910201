/**
 * A model bound to a database: what the reader and the writer both need to name its columns and
 * read its rows.
 */
@NullMarked
package dev.sluice.table;

import org.jspecify.annotations.NullMarked;
