package dev.sluice.generator.domain;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Everything that one run writes.
 *
 * @param family the name of the model, which its DDL takes; null for a database, which needs none
 */
public record Domain(
    String packageName,
    @Nullable String family,
    @Nullable String comment,
    List<Entity> entities,
    List<Enumeration> enumerations,
    Constraints constraints,
    List<Route> routes) {}
