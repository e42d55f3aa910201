package dev.sluice.conformance;

import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The foreign keys of the generated graphs, with the relations that lie along each. */
enum GraphTie {
  FIRM_FOLDERS(Kind.OWNS, GraphTable.FIRM, "id", "folders", GraphTable.FOLDER, "firmId", null),
  SUBFOLDERS(
      Kind.OWNS, GraphTable.FOLDER, "id", "folders", GraphTable.FOLDER, "folderId", "parent"),
  LINES(Kind.OWNS, GraphTable.FIRM, "id", "lines", GraphTable.LINE, "firmId", null),
  REMARKS(
      Kind.OWNS, GraphTable.LINE, "firmId id", "remarks", GraphTable.REMARK, "firmId lineId", null),
  BINS(Kind.OWNS, GraphTable.FIRM, "tag", "bins", GraphTable.BIN, "firmTag", null),
  PIECES(Kind.OWNS, GraphTable.BIN, "id", "pieces", GraphTable.PIECE, "binId", null),
  SEAL(Kind.OWNS, GraphTable.FIRM, "id", "seal", GraphTable.SEAL, "firmId", null),
  PAYMENTS(Kind.OWNS, GraphTable.FOLDER, "id", "payments", GraphTable.PAYMENT, "folderId", null),
  CLERKS(Kind.LISTS, GraphTable.FOLDER, "id", "clerks", GraphTable.CLERK, "folderId", null),
  REPORTS(Kind.LISTS, GraphTable.CLERK, "id", "reports", GraphTable.CLERK, "bossId", "boss"),
  KEEPER(Kind.LISTS, GraphTable.FIRM, "id", "keeper", GraphTable.CLERK, "firmId", null),
  STAR(Kind.UNAWARE, GraphTable.FOLDER, "id", null, GraphTable.FIRM, "starId", "star"),
  PEER(Kind.UNAWARE, GraphTable.FOLDER, "id", null, GraphTable.FOLDER, "peerId", "peer"),
  TWIN(Kind.UNAWARE, GraphTable.PIECE, "id", null, GraphTable.PIECE, "twinId", "twin"),
  CARD_LABEL(
      Kind.UNAWARE, GraphTable.LABEL, "code", null, GraphTable.PAYMENT, "labelCode", "label");

  /** How the parent stands to the child. */
  enum Kind {
    OWNS,
    LISTS,
    UNAWARE
  }

  private static final Map<GraphTable, List<GraphTie>> FROM =
      Stream.of(values()).collect(Collectors.groupingBy(tie -> tie.child));
  private static final Map<GraphTable, List<GraphTie>> BELOW =
      Stream.of(values())
          .filter(tie -> tie.down != null)
          .collect(Collectors.groupingBy(tie -> tie.parent));

  final Kind kind;
  final GraphTable parent;
  final GraphTable child;

  /** The parent's relation to its children, or null. */
  final String down;

  /** The child's relation to its parent, or null. */
  final String up;

  private final String key;
  private final String foreignKey;

  GraphTie(
      Kind kind,
      GraphTable parent,
      String key,
      String down,
      GraphTable child,
      String foreignKey,
      String up) {
    this.kind = kind;
    this.parent = parent;
    this.key = key;
    this.down = down;
    this.child = child;
    this.foreignKey = foreignKey;
    this.up = up;
  }

  /** The foreign keys that a table has. */
  static List<GraphTie> from(GraphTable child) {
    return FROM.getOrDefault(child, List.of());
  }

  /** The foreign keys along which a table has its children. */
  static List<GraphTie> below(GraphTable parent) {
    return BELOW.getOrDefault(parent, List.of());
  }

  List<String> key() {
    return List.of(key.split(" "));
  }

  List<String> foreignKey() {
    return List.of(foreignKey.split(" "));
  }

  boolean owns() {
    return kind == Kind.OWNS;
  }

  boolean isToOne() {
    return this == SEAL || this == KEEPER;
  }

  /** Whether the database takes several spellings of the key for the same. */
  boolean isText() {
    return this == PIECES || this == TWIN || this == CARD_LABEL;
  }
}
