package dev.sluice.read;

import java.util.List;
import java.util.Optional;

/**
 * One page of a query.
 *
 * @param <T> the mapped class
 * @param items its objects
 * @param next the token of the page after it; empty on the last
 */
public record Page<T>(List<T> items, Optional<String> next) {}
