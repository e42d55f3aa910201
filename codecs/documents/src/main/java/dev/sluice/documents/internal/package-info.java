/** What all formats share. Not API. */
@NullMarked
package dev.sluice.documents.internal;

import org.jspecify.annotations.NullMarked;
