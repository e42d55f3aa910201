package dev.sluice.documents.tables;

import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The settings of a {@link TableImport}. */
record ImportOptions(
    boolean create,
    boolean upsert,
    @Nullable String checkpoint,
    @Nullable Consumer<RefusedRecord> rejects,
    ColumnForms forms) {}
