package dev.sluice.documents.tables;

import dev.sluice.mapping.TableName;
import java.util.List;

/**
 * A table whose rows have been copied and counted.
 *
 * @param name its name in the target
 * @param rows how many rows it has, in both databases
 * @param created whether the copy made it
 * @param notes what the table that was made lacks of the original, as sentences
 */
public record CopiedTable(TableName name, long rows, boolean created, List<String> notes) {}
