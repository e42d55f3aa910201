/** Turns bytes into the text of records, and back. Not API. */
@NullMarked
package dev.sluice.documents.internal.text;

import org.jspecify.annotations.NullMarked;
