package dev.sluice.query;

/**
 * One step of an ordering. Null counts as larger than every value, on every database.
 *
 * @param <T> the mapped class
 * @param field what is ordered by
 * @param descending whether the largest comes first
 */
public record Order<T>(Field<T, ?> field, boolean descending) {}
