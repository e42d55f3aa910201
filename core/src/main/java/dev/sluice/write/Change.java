package dev.sluice.write;

/**
 * What a row was, and what it is to become.
 *
 * @param <B> the old key, or the object as it was read
 * @param <T> the mapped class
 * @param before what it was
 * @param after what it is to become
 */
public record Change<B, T>(B before, T after) {}
