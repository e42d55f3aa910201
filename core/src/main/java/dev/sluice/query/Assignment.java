package dev.sluice.query;

import org.jspecify.annotations.Nullable;

/**
 * A new value for one field, made by {@link Field#set}.
 *
 * @param <T> the mapped class
 * @param field what is set
 * @param value its new value
 */
public record Assignment<T>(Field<T, ?> field, @Nullable Object value) {}
