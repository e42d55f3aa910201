package dev.sluice.graph.internal.plan;

import dev.sluice.mapping.Model;
import dev.sluice.mapping.Property;
import java.util.List;

/** One statement's worth of rows; {@code columns} are those set, if they are not all. */
record Step(Kind kind, Model<?> model, List<Property> columns, List<RowWrite> writes) {
  enum Kind {
    /** Sets nulls, to open a ring. */
    CLEAR,
    DELETE,
    UPDATE,
    INSERT,
    INSERT_IF_ABSENT,
    /** Sets what was left null, to close a ring. */
    FILL
  }
}
