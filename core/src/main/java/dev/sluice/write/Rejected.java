package dev.sluice.write;

import dev.sluice.error.SluiceException;

/**
 * A row that a load could not store.
 *
 * @param <T> the mapped class
 * @param position its place in the source, counted from 0
 * @param object the row
 * @param reason why it was refused
 */
public record Rejected<T>(long position, T object, SluiceException reason) {}
