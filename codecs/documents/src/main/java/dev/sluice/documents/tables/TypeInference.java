package dev.sluice.documents.tables;

import dev.sluice.Database;
import dev.sluice.documents.BadRecord;
import dev.sluice.documents.DocumentException;
import dev.sluice.documents.RecordFormat;
import dev.sluice.documents.internal.csv.CsvRows;
import dev.sluice.error.InvalidInputException;
import dev.sluice.mapping.ColumnSpec;
import dev.sluice.mapping.ColumnType;
import dev.sluice.mapping.Kind;
import dev.sluice.mapping.SqlType;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;

/**
 * Finds types that fit every value of a document. The look of the values suggests a type, and the
 * format's own reader has the last word: a field in which it refuses a value becomes text.
 */
record TypeInference(Database db, ImportDocument document, ColumnForms forms) {
  /** Every format gives any value's text for this kind, even that of a nested JSON object. */
  private static final ColumnType ANY = ColumnType.of(SqlType.of(Kind.JSON));

  /**
   * What a document's records hold.
   *
   * @param fields under their own names
   * @param format reads those fields
   * @param fault the first that no choice of types avoids
   */
  record Found(
      List<ColumnSpec> fields, RecordFormat<Object[]> format, @Nullable DocumentException fault) {}

  Mono<Found> find() {
    return document
        .anyColumns()
        .flatMap(format -> format.onBadRecord(leftToTheLoad -> {}).fieldsIn(document.bytes()))
        .flatMap(names -> NameFolding.of(db, names).flatMap(folding -> guess(names, folding)));
  }

  /** A value beyond the header's last name adds columns, and the guessing then starts again. */
  private Mono<Found> guess(List<String> names, NameFolding folding) {
    Map<String, TypeGuess> guesses = newGuesses(names, folding);
    List<TypeGuess> inOrder = List.copyOf(guesses.values());
    List<String> wider = new ArrayList<>(names);
    return document
        .of(names.stream().map(name -> ColumnForms.optional(name, ANY)).toList(), List.of())
        .flatMapMany(
            format ->
                format
                    .onBadRecord(
                        bad -> wider.addAll(CsvRows.placesLacking(bad.reason(), wider.size())))
                    .read(document.bytes()))
        .doOnNext(row -> IntStream.range(0, row.length).forEach(i -> inOrder.get(i).see(row[i])))
        .then(Mono.defer(() -> wider.equals(names) ? confirm(guesses) : guess(wider, folding)));
  }

  private Map<String, TypeGuess> newGuesses(List<String> names, NameFolding folding) {
    if (names.isEmpty()) {
      throw new InvalidInputException("The file names no field, so no table can be made from it.");
    } else if (Set.copyOf(names).size() < names.size()) {
      throw new InvalidInputException(
          "The file repeats a name in " + names + ". Give each column its own.");
    }
    Map<String, TypeGuess> guesses = new LinkedHashMap<>();
    List<String> columns = NewTables.columnNames(names, folding);
    for (int i = 0; i < names.size(); i++) {
      TypeGuess guess = new TypeGuess();
      if (forms.isAskedAsText(columns.get(i))) {
        guess.giveUp();
      }
      guesses.put(names.get(i), guess);
    }
    return guesses;
  }

  /** A record shows only its first fault, so the document is read until no field is given up. */
  private Mono<Found> confirm(Map<String, TypeGuess> guesses) {
    List<ColumnSpec> fields = typed(guesses);
    AtomicReference<@Nullable DocumentException> first = new AtomicReference<>();
    Consumer<BadRecord> giveUp =
        bad -> {
          first.compareAndSet(null, bad.reason());
          bad.reason()
              .field()
              .flatMap(field -> blamed(field, guesses))
              .ifPresent(TypeGuess::giveUp);
        };
    return document
        .of(fields, List.of())
        .delayUntil(format -> format.onBadRecord(giveUp).read(document.bytes()))
        .flatMap(
            format ->
                typed(guesses).equals(fields)
                    ? Mono.just(new Found(fields, format, first.get()))
                    : confirm(guesses));
  }

  /** XML puts the record's name before the field's. */
  private static Optional<TypeGuess> blamed(String field, Map<String, TypeGuess> guesses) {
    return guesses.keySet().stream()
        .filter(name -> field.equals(name) || field.endsWith("." + name))
        .max(Comparator.comparing(String::length))
        .map(guesses::get);
  }

  private static List<ColumnSpec> typed(Map<String, TypeGuess> guesses) {
    return guesses.entrySet().stream()
        .map(
            field ->
                ColumnForms.optional(
                    field.getKey(), ColumnType.of(SqlType.of(field.getValue().kind()))))
        .toList();
  }
}
