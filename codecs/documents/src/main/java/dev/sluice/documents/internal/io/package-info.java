/** Moves bytes from and to files, and through gzip. Not API. */
@NullMarked
package dev.sluice.documents.internal.io;

import org.jspecify.annotations.NullMarked;
