package dev.sluice.mapping.internal.model;

import dev.sluice.mapping.Model;
import dev.sluice.mapping.Property;
import dev.sluice.mapping.Relation;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a {@link Relation} is made of. */
public record RelationParts(
    Model<?> owner,
    RelationSpec spec,
    Model<?> target,
    List<Property> ownKey,
    List<Property> targetKey,
    Relation.@Nullable Link link) {}
