package dev.sluice.conformance;

import dev.sluice.mapping.BelongsTo;
import dev.sluice.mapping.Column;
import dev.sluice.mapping.Getter;
import dev.sluice.mapping.HasMany;
import dev.sluice.mapping.HasOne;
import dev.sluice.mapping.Id;
import dev.sluice.mapping.Index;
import dev.sluice.mapping.Inheritance;
import dev.sluice.mapping.ManyToMany;
import dev.sluice.mapping.Unique;
import dev.sluice.mapping.Version;
import java.util.List;
import java.util.Map;

/** The generated graphs as records. */
final class GraphRecords {
  static final Map<String, Getter<?, ?>> RELATIONS =
      Map.ofEntries(
          GraphFamily.relation("Firm.star", Firm::star),
          GraphFamily.relation("Firm.folders", Firm::folders),
          GraphFamily.relation("Firm.lines", Firm::lines),
          GraphFamily.relation("Firm.bins", Firm::bins),
          GraphFamily.relation("Firm.seal", Firm::seal),
          GraphFamily.relation("Firm.keeper", Firm::keeper),
          GraphFamily.relation("Firm.picks", Firm::picks),
          GraphFamily.relation("Folder.parent", Folder::parent),
          GraphFamily.relation("Folder.peer", Folder::peer),
          GraphFamily.relation("Folder.folders", Folder::folders),
          GraphFamily.relation("Folder.payments", Folder::payments),
          GraphFamily.relation("Folder.clerks", Folder::clerks),
          GraphFamily.relation("Folder.labels", Folder::labels),
          GraphFamily.relation("Line.remarks", Line::remarks),
          GraphFamily.relation("Bin.pieces", Bin::pieces),
          GraphFamily.relation("Bin.topics", Bin::topics),
          GraphFamily.relation("Piece.twin", Piece::twin),
          GraphFamily.relation("Clerk.boss", Clerk::boss),
          GraphFamily.relation("Clerk.reports", Clerk::reports),
          GraphFamily.relation("Label.folders", Label::folders),
          GraphFamily.relation("Payment.label", Card::label));

  record Firm(
      Long id,
      @Unique int tag,
      @Unique String code,
      int note,
      @Version Long version,
      Long starId,
      @BelongsTo Folder star,
      @HasMany("firmId") List<Folder> folders,
      @HasMany List<Line> lines,
      @HasMany(value = "firmTag", references = "tag") List<Bin> bins,
      @HasOne Seal seal,
      @HasOne(owned = false) Clerk keeper,
      @ManyToMany List<Piece> picks) {}

  record Folder(
      Long id,
      int tag,
      @Unique String code,
      int note,
      @Version Long version,
      Long firmId,
      Long folderId,
      Long peerId,
      @BelongsTo("folderId") Folder parent,
      @BelongsTo Folder peer,
      @HasMany("folderId") List<Folder> folders,
      @HasMany List<Payment> payments,
      @HasMany(owned = false) List<Clerk> clerks,
      @ManyToMany List<Label> labels) {}

  record Line(
      @Id long firmId,
      @Id long id,
      int tag,
      @Unique String code,
      int note,
      @Version Long version,
      @HasMany({"firmId", "lineId"}) List<Remark> remarks) {}

  record Remark(Long id, int tag, @Unique String code, int note, Long firmId, Long lineId) {}

  record Bin(
      String id,
      int tag,
      @Unique String code,
      int note,
      @Version Long version,
      Integer firmTag,
      @HasMany List<Piece> pieces,
      @ManyToMany List<Folder> topics) {}

  record Piece(
      String id,
      int tag,
      @Unique @Column(required = true) String code,
      int note,
      @Version Long version,
      @Column(required = true) String binId,
      String twinId,
      @BelongsTo Piece twin) {}

  record Seal(
      Long id, int tag, @Unique String code, int note, @Version Long version, Long firmId) {}

  @Inheritance(column = "kind")
  @Index(
      value = {"folderId", "code"},
      unique = true)
  sealed interface Payment {}

  record Cash(Long id, int tag, String code, int note, @Version Long version, Long folderId)
      implements Payment {}

  record Card(
      Long id,
      int tag,
      String code,
      int note,
      @Version Long version,
      Long folderId,
      String labelCode,
      @BelongsTo(value = "labelCode", references = "code") Label label)
      implements Payment {}

  record Clerk(
      Long id,
      int tag,
      @Unique String code,
      int note,
      @Version Long version,
      Long folderId,
      Long bossId,
      Long firmId,
      @BelongsTo Clerk boss,
      @HasMany(value = "bossId", owned = false) List<Clerk> reports) {}

  record Label(
      Long id,
      int tag,
      @Unique @Column(required = true) String code,
      int note,
      @ManyToMany List<Folder> folders) {}

  private GraphRecords() {}
}
