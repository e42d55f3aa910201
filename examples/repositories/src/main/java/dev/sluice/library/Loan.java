package dev.sluice.library;

import org.jspecify.annotations.Nullable;
import org.springframework.data.annotation.Id;
import org.springframework.data.annotation.Version;

/** An immutable entity, whose key and version are primitive. */
record Loan(@Id long id, long book, @Nullable String reader, @Version int version) {}
