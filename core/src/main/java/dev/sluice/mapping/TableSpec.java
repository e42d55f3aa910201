package dev.sluice.mapping;

import dev.sluice.annotation.Machinery;
import org.jspecify.annotations.Nullable;

/**
 * A table as the mapping declares it.
 *
 * @param name its name
 * @param view whether it is a view, which Sluice neither makes nor changes
 * @param comment its comment
 * @param formerName the name that a migration renames it from
 */
@Machinery
public record TableSpec(
    TableName name, boolean view, @Nullable String comment, @Nullable String formerName) {}
