package dev.sluice.documents;

import dev.sluice.mapping.Property;
import dev.sluice.mapping.SqlType;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Reads the rows below a header. A row with an ambiguous value is held, with those that follow it,
 * until a later one settles the doubt or too many wait.
 */
final class CsvRows {
  /** A row of nothing but nulls, which would otherwise pass for an empty one. */
  static final String ALL_NULL = "\\N";

  private static final int MAX_HELD_ROWS = 10_000;
  private static final int MAX_HELD_BYTES = 1 << 20;

  /** A record that waits: its object if it has one, or else its stored values. */
  private record Held(long line, String text, Object content, List<Convention> doubts) {}

  private final Tokenizer record;
  private final Fields<?> fields;
  private final CellReader cells;
  private final boolean verbatim;
  private final int width;
  private final int named;
  private final int[] columns;
  private final SqlType[] types;
  private final Deque<Held> held = new ArrayDeque<>();
  private final List<Convention> doubts = new ArrayList<>();
  private long heldBytes;

  CsvRows(Tokenizer record, Header header, Fields<?> fields, Settings settings) {
    this.record = record;
    this.fields = fields;
    this.cells = new CellReader(record, header, settings);
    this.verbatim = settings.verbatim;
    this.width = record.cells();
    this.columns = header.columns().stream().mapToInt(Integer::intValue).toArray();
    this.types = fields.all().stream().map(Property::type).toArray(SqlType[]::new);
    this.named = header.width();
  }

  void read(boolean last, List<Object> out) {
    while (record.next()) {
      if (!record.isBlankFrom(0) || (verbatim && record.cells() == width)) {
        take(out);
      }
    }
    release(last, out);
  }

  private void take(List<Object> out) {
    doubts.clear();
    Object content;
    try {
      @Nullable Object[] stored = values();
      content = doubts.isEmpty() ? fields.build(stored, record.line(), columns) : stored;
    } catch (DocumentException e) {
      doubts.clear();
      content = new BadRecord(record.raw(), e);
    }
    if (held.isEmpty() && doubts.isEmpty()) {
      out.add(content);
    } else {
      Held row = new Held(record.line(), record.raw(), content, List.copyOf(doubts));
      held.add(row);
      heldBytes += row.text.length();
      release(false, out);
    }
  }

  private @Nullable Object[] values() {
    String fault = record.fault();
    if (fault != null) {
      throw new DocumentException(record.line(), 0, null, fault);
    } else if (record.cells() < named || !record.isBlankFrom(width)) {
      throw new DocumentException(
          record.line(),
          0,
          null,
          "%d cells as in the header, not %d".formatted(width, record.cells()));
    }
    boolean allNull = !verbatim && record.isBlankFrom(1) && record.shown(0).equals(ALL_NULL);
    @Nullable Object[] stored = fields.newRow();
    for (int i = 0; i < stored.length; i++) {
      try {
        if (columns[i] > 0) {
          stored[i] = allNull ? null : cells.read(columns[i] - 1, types[i]);
        }
      } catch (Expected e) {
        throw e.at(record.line(), columns[i], name(i));
      }
      if (stored[i] instanceof Convention.Undecided value) {
        doubts.add(value.convention());
      }
    }
    return stored;
  }

  private void release(boolean all, List<Object> out) {
    while (!held.isEmpty()
        && (all
            || held.size() > MAX_HELD_ROWS
            || heldBytes > MAX_HELD_BYTES
            || held.element().doubts.stream().allMatch(Convention::isSettled))) {
      Held row = held.remove();
      heldBytes -= row.text.length();
      out.add(row.doubts.isEmpty() ? row.content : resolve(row));
    }
  }

  private Object resolve(Held row) {
    @Nullable Object[] stored = (Object[]) row.content;
    for (int i = 0; i < stored.length; i++) {
      try {
        if (stored[i] instanceof Convention.Undecided value) {
          stored[i] = value.resolve();
        }
      } catch (Expected e) {
        return new BadRecord(row.text, e.at(row.line, columns[i], name(i)));
      }
    }
    try {
      return fields.build(stored, row.line, columns);
    } catch (DocumentException e) {
      return new BadRecord(row.text, e);
    }
  }

  private String name(int index) {
    return fields.name(fields.all().get(index));
  }
}
