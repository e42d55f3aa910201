package dev.sluice.documents.tables;

import dev.sluice.error.InvalidInputException;
import dev.sluice.mapping.ColumnSpec;
import dev.sluice.mapping.ColumnType;
import dev.sluice.mapping.Kind;
import dev.sluice.mapping.SqlType;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import reactor.core.publisher.Mono;

/**
 * Finds types that fit every value of a document. The look of the values suggests a type, and the
 * format's own reader has the last word: a field in which it refuses a value becomes text.
 */
record TypeInference(RowDocument document, ImportSource source, ColumnForms forms) {
  /** Every format gives any value's text for this kind, even that of a nested JSON object. */
  private static final ColumnType ANY = ColumnType.of(SqlType.of(Kind.JSON));

  /** The document's fields, under their own names. */
  Mono<List<ColumnSpec>> fields() {
    return document
        .anyColumns()
        .onBadRecord(leftToTheLoad -> {})
        .fieldsIn(source.preview())
        .flatMap(this::guess);
  }

  private Mono<List<ColumnSpec>> guess(List<String> names) {
    if (names.isEmpty()) {
      throw new InvalidInputException("The file names no field, so no table can be made from it.");
    } else if (Set.copyOf(names).size() < names.size()) {
      throw new InvalidInputException(
          "The file repeats a name in " + names + ". Give each column its own.");
    }
    Map<String, TypeGuess> guesses = new LinkedHashMap<>();
    List<String> columns = NewTables.columnNames(names);
    for (int i = 0; i < names.size(); i++) {
      TypeGuess guess = new TypeGuess();
      if (forms.asText().stream().anyMatch(columns.get(i)::equalsIgnoreCase)) {
        guess.giveUp();
      }
      guesses.put(names.get(i), guess);
    }
    List<TypeGuess> inOrder = List.copyOf(guesses.values());
    return document
        .of(names.stream().map(name -> ColumnForms.optional(name, ANY)).toList(), List.of())
        .onBadRecord(leftToTheLoad -> {})
        .read(source.preview())
        .doOnNext(row -> IntStream.range(0, row.length).forEach(i -> inOrder.get(i).see(row[i])))
        .then(Mono.defer(() -> confirm(guesses)));
  }

  /** A record shows only its first fault, so the document is read until no field is given up. */
  private Mono<List<ColumnSpec>> confirm(Map<String, TypeGuess> guesses) {
    List<ColumnSpec> fields = typed(guesses);
    if (fields.stream().allMatch(field -> field.type().equals(ColumnForms.TEXT))) {
      return Mono.just(fields);
    }
    return document
        .of(fields, List.of())
        .onBadRecord(
            bad ->
                bad.reason()
                    .field()
                    .flatMap(field -> blamed(field, guesses))
                    .ifPresent(TypeGuess::giveUp))
        .read(source.preview())
        .then(
            Mono.defer(() -> typed(guesses).equals(fields) ? Mono.just(fields) : confirm(guesses)));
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
