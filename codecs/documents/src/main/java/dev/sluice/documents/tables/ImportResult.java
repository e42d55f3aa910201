package dev.sluice.documents.tables;

import dev.sluice.error.SluiceException;
import org.jspecify.annotations.Nullable;

/**
 * What an import has done.
 *
 * @param stored the rows that this run stored
 * @param sequenceFault why the table's sequences could not be moved past the stored keys, or null
 */
public record ImportResult(long stored, @Nullable SluiceException sequenceFault) {}
