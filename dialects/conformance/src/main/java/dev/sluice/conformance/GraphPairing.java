package dev.sluice.conformance;

import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** The link tables of the generated graphs. */
enum GraphPairing {
  FOLDER_LABEL(GraphTable.FOLDER, "labels", GraphTable.LABEL, "folders"),
  FIRM_PIECE(GraphTable.FIRM, "picks", GraphTable.PIECE, null),
  BIN_FOLDER(GraphTable.BIN, "topics", GraphTable.FOLDER, null);

  final GraphTable owner;
  final String relation;
  final GraphTable target;

  /** The same relation from the target's side, or null. */
  final String back;

  GraphPairing(GraphTable owner, String relation, GraphTable target, String back) {
    this.owner = owner;
    this.relation = relation;
    this.target = target;
    this.back = back;
  }

  static List<GraphPairing> of(GraphTable owner) {
    return Stream.of(values()).filter(pairing -> pairing.owner == owner).toList();
  }

  String sqlName() {
    return name().toLowerCase(Locale.ROOT);
  }
}
