package dev.sluice.documents.tables;

import static java.util.Objects.requireNonNull;

import dev.sluice.Store;
import dev.sluice.catalog.ColumnInfo;
import dev.sluice.catalog.ForeignKeyInfo;
import dev.sluice.error.InvalidInputException;
import dev.sluice.error.LoadFailedException;
import dev.sluice.error.SluiceException;
import dev.sluice.mapping.ColumnSpec;
import dev.sluice.mapping.ColumnType;
import dev.sluice.mapping.Kind;
import dev.sluice.mapping.SqlType;
import dev.sluice.write.LoadOptions;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** Moves the rows of one table to its counterpart, by the names of their columns. */
final class TableTransfer {
  private final StoredTable source;
  private final StoredTable target;
  private final List<ColumnSpec> read = new ArrayList<>();
  private final List<ColumnSpec> written = new ArrayList<>();

  /** Refuses a target that has no place for one of the source's stored columns. */
  TableTransfer(StoredTable source, StoredTable target, ColumnForms forms) {
    this.source = source;
    this.target = target;
    for (ColumnInfo from : source.info().columns()) {
      ColumnInfo to = counterpart(from).orElse(null);
      if (to == null && from.expression() == null) {
        throw new InvalidInputException(
            "In the target, %s has no column %s. Add the column, or let the copy make the table."
                .formatted(target.info().name(), from.name()));
      } else if (to != null && to.expression() == null) {
        ColumnType type = commonType(from, to, forms);
        read.add(ColumnForms.optional(from.name(), type));
        written.add(ColumnForms.optional(to.name(), type));
      }
    }
  }

  StoredTable source() {
    return source;
  }

  StoredTable target() {
    return target;
  }

  /**
   * Stores the rows that are not there yet, and emits the count that both tables then have. Rows
   * without a key have no order to resume in, so they go in one transaction.
   */
  Mono<Long> fill(CopyJournal journal, List<ForeignKeyInfo> postponed) {
    String entry = CopyJournal.filling(source.info());
    Flux<Object[]> rows =
        new PostponedReferences(target, written, postponed).leaveOut(source.rows(read));
    Store<Object[], Void> store = target.store(written);
    return target
        .count()
        .flatMap(
            present -> {
              Mono<Void> begin =
                  (present == 0 && journal.entries().contains(entry)
                          ? journal.forget(List.of(entry))
                          : Mono.<Void>empty())
                      .then(journal.note(entry, target.info()));
              return source.isKeyedBy(read)
                  ? begin
                      .thenMany(store.load(rows, LoadOptions.<Object[]>insert().checkpoint(entry)))
                      .then()
                  : begin.then(present == 0 ? store.insertAll(rows).then() : Mono.empty());
            })
        .onErrorMap(LoadFailedException.class, this::stopped)
        .then(source.count().zipWhen(counted -> target.count(), this::requireEqual));
  }

  Mono<Void> fillIn(List<ForeignKeyInfo> postponed) {
    return new PostponedReferences(target, written, postponed).fillIn(source.rows(read));
  }

  private Throwable stopped(LoadFailedException failure) {
    Throwable cause = ColumnForms.withRemedy(requireNonNull(failure.getCause()));
    return new SluiceException(
        "%s The copy of %s stopped after %d rows, and goes on from there when it is run again."
            .formatted(cause.getMessage(), source.info().name(), failure.done()),
        cause);
  }

  private long requireEqual(long inSource, long inTarget) {
    if (inSource != inTarget) {
      throw new SluiceException(
          "%s has %d rows in the source, but %d in the target. Empty it there, and copy again."
              .formatted(source.info().name(), inSource, inTarget));
    }
    return inSource;
  }

  private Optional<ColumnInfo> counterpart(ColumnInfo column) {
    return target
        .info()
        .column(column.name())
        .or(
            () ->
                target.info().columns().stream()
                    .filter(other -> NameFolding.foldAlike(other.name(), column.name()))
                    .findFirst());
  }

  /** The target's type, which a value fits exactly or not at all, unless the source's says more. */
  private static ColumnType commonType(ColumnInfo from, ColumnInfo to, ColumnForms forms) {
    SqlType has = forms.of(from).type().sqlType();
    SqlType wants = forms.written(to).type().sqlType();
    boolean asSource =
        ColumnForms.mayHoldMonths(from)
            ? forms.isAskedAsText(from.name())
            : has.equals(ColumnForms.TEXT.sqlType())
                || has.kind() == Kind.BLOB
                || has.kind() == Kind.DURATION;
    return ColumnType.of(asSource && wants.kind() != Kind.JSON ? has : wants);
  }
}
