package dev.sluice.benchmarks.growth;

import dev.sluice.mapping.Index;
import dev.sluice.mapping.Unique;

/** The class that {@link Schemas} copies, once for each table. */
@Index("amount")
record Sheet(Long id, @Unique String code, int amount, String note) {}
