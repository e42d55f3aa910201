/** Makes a domain of a live database, or of a throwaway one that migrations have built. */
@NullMarked
package dev.sluice.generator.database;

import org.jspecify.annotations.NullMarked;
