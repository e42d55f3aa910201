package dev.sluice.catalog;

import dev.sluice.mapping.ColumnType;
import org.jspecify.annotations.Nullable;

/**
 * A column. One of a domain has the domain's base type.
 *
 * @param name its name
 * @param typeName its type, as the database spells it
 * @param type its type as Sluice stores it, or null if Sluice does not map that type
 * @param required whether it is {@code NOT NULL}
 * @param defaultSql the SQL of its default
 * @param generated whether the database generates its values, as for an identity
 * @param expression the SQL that computes it
 * @param comment its comment
 */
public record ColumnInfo(
    String name,
    String typeName,
    @Nullable ColumnType type,
    boolean required,
    @Nullable String defaultSql,
    boolean generated,
    @Nullable String expression,
    @Nullable String comment) {}
