package dev.sluice.documents.tables;

import dev.sluice.error.SluiceException;
import java.util.List;

/**
 * What reading a document has shown, with nothing written.
 *
 * @param records all of its records, good and bad
 * @param faulty how many of them have a fault
 * @param firstFaults the first of those faults, in document order
 */
public record ImportCheck(long records, long faulty, List<SluiceException> firstFaults) {}
