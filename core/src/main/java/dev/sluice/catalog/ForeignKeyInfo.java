package dev.sluice.catalog;

import dev.sluice.mapping.TableName;
import java.util.List;

/**
 * A foreign key.
 *
 * @param name its name
 * @param columns the columns that refer
 * @param target the table that they refer to
 * @param targetColumns its columns, in the same order
 * @param cascades whether deleting a row there deletes those that refer to it
 */
public record ForeignKeyInfo(
    String name,
    List<String> columns,
    TableName target,
    List<String> targetColumns,
    boolean cascades) {}
