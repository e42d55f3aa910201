/** Objects to and from XML, as streams. Start at {@link dev.sluice.documents.xml.Xml}. */
@NullMarked
package dev.sluice.documents.xml;

import org.jspecify.annotations.NullMarked;
