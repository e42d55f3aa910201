/** Files into tables and back, and tables between databases, with no mapped class. */
@NullMarked
package dev.sluice.documents.tables;

import org.jspecify.annotations.NullMarked;
