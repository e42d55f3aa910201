/** Matches the fields of a record to properties, and builds objects as demand allows. Not API. */
@NullMarked
package dev.sluice.documents.internal.records;

import org.jspecify.annotations.NullMarked;
