/** What the database has told of its tables, kept so that each statement need not ask. */
@NullMarked
package dev.sluice.table.facts;

import org.jspecify.annotations.NullMarked;
