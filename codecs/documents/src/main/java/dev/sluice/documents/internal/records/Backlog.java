package dev.sluice.documents.internal.records;

import dev.sluice.documents.BadRecord;
import dev.sluice.documents.DocumentException;
import dev.sluice.documents.internal.text.RecordCutter;
import dev.sluice.documents.internal.values.Convention;
import dev.sluice.documents.internal.values.Expected;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Turns records into objects, in order. One with an ambiguous value is held, with those that follow
 * it, until a later one settles the doubt or too many wait.
 */
public final class Backlog {
  private static final int MAX_RECORDS = 10_000;
  private static final int MAX_CHARACTERS = 1 << 20;

  /** A doubt about a record as a whole, which later ones may settle. */
  public interface RowDoubt {
    boolean isSettled();

    /** Settles it as well as can be, and throws {@link Expected} if that refuses the record. */
    void resolve();
  }

  /** A record that waits: its stored values if it has doubts, or else its outcome. */
  @SuppressWarnings("ArrayRecordComponent") // It is never compared.
  private record Held(
      long line,
      String text,
      Object content,
      List<Convention> doubts,
      @Nullable RowDoubt rowDoubt,
      int[] columns) {
    boolean isReady() {
      return doubts.stream().allMatch(Convention::isSettled)
          && (rowDoubt == null || rowDoubt.isSettled());
    }
  }

  private final RecordCutter record;
  private final Fields<?> fields;
  private final int[] columns;
  private final Deque<Held> held = new ArrayDeque<>();
  private final List<Convention> doubts = new ArrayList<>();
  private @Nullable RowDoubt rowDoubt;
  private long characters;

  /** {@code columns} has each property's place in the cutter's current record. */
  public Backlog(RecordCutter record, Fields<?> fields, int[] columns) {
    this.record = record;
    this.fields = fields;
    this.columns = columns;
  }

  /** Takes the cutter's current record, whose stored values {@code values} reads. */
  public void add(Supplier<@Nullable Object[]> values, List<Object> out) {
    doubts.clear();
    rowDoubt = null;
    Object content;
    try {
      @Nullable Object[] stored = values.get();
      for (Object value : stored) {
        if (value instanceof Convention.Undecided undecided) {
          doubts.add(undecided.convention());
        }
      }
      content = doubts.isEmpty() ? fields.build(stored, record.line(), columns) : stored;
    } catch (DocumentException e) {
      content = new BadRecord(record.raw(), e);
    }
    if (held.isEmpty() && doubts.isEmpty() && rowDoubt == null) {
      out.add(content);
    } else {
      String text = record.raw();
      held.add(
          new Held(record.line(), text, content, List.copyOf(doubts), rowDoubt, columns.clone()));
      characters += text.length();
      release(false, out);
    }
  }

  /** Makes the record wait whose values are being read. */
  public void doubtRow(RowDoubt doubt) {
    rowDoubt = doubt;
  }

  /** Gives out the records that need not or cannot wait longer, or else all of them. */
  public void release(boolean all, List<Object> out) {
    while (!held.isEmpty() && (all || isFull() || held.element().isReady())) {
      Held row = held.remove();
      characters -= row.text.length();
      out.add(resolve(row));
    }
  }

  private boolean isFull() {
    return held.size() > MAX_RECORDS || characters > MAX_CHARACTERS;
  }

  private Object resolve(Held row) {
    try {
      if (row.rowDoubt != null) {
        row.rowDoubt.resolve();
      }
    } catch (Expected e) {
      return new BadRecord(row.text, e.at(row.line, 0, null));
    }
    return row.content instanceof BadRecord || row.doubts.isEmpty() ? row.content : build(row);
  }

  private Object build(Held row) {
    @Nullable Object[] stored = (Object[]) row.content;
    for (int i = 0; i < stored.length; i++) {
      try {
        if (stored[i] instanceof Convention.Undecided value) {
          stored[i] = value.resolve();
        }
      } catch (Expected e) {
        return new BadRecord(
            row.text, e.at(row.line, row.columns[i], fields.name(fields.all().get(i))));
      }
    }
    try {
      return fields.build(stored, row.line, row.columns);
    } catch (DocumentException e) {
      return new BadRecord(row.text, e);
    }
  }
}
