package dev.sluice.mapping;

import dev.sluice.annotation.Machinery;
import org.jspecify.annotations.Nullable;

/**
 * A column as the mapping declares it.
 *
 * @param name its name, unquoted
 * @param type what it holds
 * @param required whether it is {@code NOT NULL}
 * @param expression the SQL that computes it
 * @param defaultValue its default, as {@link Kind#format} writes the stored value
 * @param defaultSql its default, as SQL
 * @param comment its comment
 * @param formerName the name that a migration renames it from
 */
@Machinery
public record ColumnSpec(
    String name,
    ColumnType type,
    boolean required,
    @Nullable String expression,
    @Nullable String defaultValue,
    @Nullable String defaultSql,
    @Nullable String comment,
    @Nullable String formerName) {}
