package dev.sluice.query;

import org.jspecify.annotations.Nullable;

/**
 * A new value for one field, made by {@link Field#set}, {@link Field#setTo} or {@link Field#add}.
 *
 * @param <T> the mapped class
 * @param field what is set
 * @param value its new value, or the {@link Field} that gives it
 */
public record Assignment<T>(Field<T, ?> field, @Nullable Object value) {}
