/** How classes bind to XML, and the reader, writer and schema that follow from that. Not API. */
@NullMarked
package dev.sluice.documents.xml.internal;

import org.jspecify.annotations.NullMarked;
