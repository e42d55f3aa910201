package dev.sluice.catalog;

import java.util.List;

/**
 * An index or a unique constraint.
 *
 * @param name its name
 * @param columns what it covers, in order
 * @param unique whether no two rows may agree in those columns
 * @param constraint whether it is declared as a constraint of its table
 */
public record IndexInfo(String name, List<String> columns, boolean unique, boolean constraint) {}
