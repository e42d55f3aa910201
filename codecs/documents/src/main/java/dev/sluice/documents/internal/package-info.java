/** The options and limits of the formats. Not API. */
@NullMarked
package dev.sluice.documents.internal;

import org.jspecify.annotations.NullMarked;
