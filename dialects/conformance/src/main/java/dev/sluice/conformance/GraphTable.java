package dev.sluice.conformance;

import java.util.Locale;

/**
 * The tables of the generated graphs. Each has an {@code id}, a unique {@code code}, a {@code note}
 * and a {@code tag} by which the model knows the row.
 */
enum GraphTable {
  FIRM,
  FOLDER,
  /** Keyed by its firm and a small number. */
  LINE,
  REMARK,
  /** Keyed by padded text. */
  BIN,
  /** Keyed by case-blind text. Its code and its bin are required. */
  PIECE,
  SEAL,
  /** A hierarchy, whose code is unique only with its folder. */
  PAYMENT,
  /** Nothing owns a clerk. */
  CLERK,
  /** Nothing owns a label. It is referred to by its case-blind code, which never changes. */
  LABEL;

  String sqlName() {
    return name().toLowerCase(Locale.ROOT);
  }

  String className() {
    return name().charAt(0) + sqlName().substring(1);
  }

  boolean generatesKeys() {
    return this != LINE && this != BIN && this != PIECE;
  }

  boolean hasVersion() {
    return this != REMARK && this != LABEL;
  }

  boolean requiresCode() {
    return this == PIECE || this == LABEL;
  }

  boolean canBeOwned() {
    return GraphTie.from(this).stream().anyMatch(GraphTie::owns);
  }
}
