package dev.sluice.documents.tables;

import org.jspecify.annotations.Nullable;

/**
 * A record that was not stored.
 *
 * @param line its line, if it could not be read
 * @param position its place among the readable records, counted from 1, if it could be read
 * @param reason what is wrong with it
 * @param text its text in the document, or if it could be read, its values as JSON
 */
public record RefusedRecord(
    @Nullable Long line, @Nullable Long position, Throwable reason, String text) {}
