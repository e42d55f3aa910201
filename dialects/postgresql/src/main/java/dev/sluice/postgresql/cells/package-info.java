/** PostgreSQL's text and binary forms of values, read and written without the driver's codecs. */
@NullMarked
package dev.sluice.postgresql.cells;

import org.jspecify.annotations.NullMarked;
