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
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** The generated graphs as mutable classes, some of whose lists start empty and not null. */
final class GraphClasses {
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

  static final class Firm {
    Long id;
    @Unique int tag;
    @Unique String code;
    int note;
    @Version Long version;
    Long starId;
    @BelongsTo Folder star;

    @HasMany("firmId")
    List<Folder> folders = new ArrayList<>();

    @HasMany List<Line> lines;

    @HasMany(value = "firmTag", references = "tag")
    List<Bin> bins;

    @HasOne Seal seal;

    @HasOne(owned = false)
    Clerk keeper;

    @ManyToMany List<Piece> picks;

    Folder star() {
      return star;
    }

    List<Folder> folders() {
      return folders;
    }

    List<Line> lines() {
      return lines;
    }

    List<Bin> bins() {
      return bins;
    }

    Seal seal() {
      return seal;
    }

    Clerk keeper() {
      return keeper;
    }

    List<Piece> picks() {
      return picks;
    }
  }

  static final class Folder {
    Long id;
    int tag;
    @Unique String code;
    int note;
    @Version Long version;
    Long firmId;
    Long folderId;
    Long peerId;

    @BelongsTo("folderId")
    Folder parent;

    @BelongsTo Folder peer;

    @HasMany("folderId")
    List<Folder> folders = new ArrayList<>();

    @HasMany List<Payment> payments;

    @HasMany(owned = false)
    List<Clerk> clerks;

    @ManyToMany List<Label> labels = new ArrayList<>();

    Folder parent() {
      return parent;
    }

    Folder peer() {
      return peer;
    }

    List<Folder> folders() {
      return folders;
    }

    List<Payment> payments() {
      return payments;
    }

    List<Clerk> clerks() {
      return clerks;
    }

    List<Label> labels() {
      return labels;
    }
  }

  static final class Line {
    @Id Long firmId;
    @Id long id;
    int tag;
    @Unique String code;
    int note;
    @Version Long version;

    @HasMany({"firmId", "lineId"})
    List<Remark> remarks;

    List<Remark> remarks() {
      return remarks;
    }
  }

  static final class Remark {
    Long id;
    int tag;
    @Unique String code;
    int note;
    Long firmId;
    Long lineId;
  }

  static final class Bin {
    String id;
    int tag;
    @Unique String code;
    int note;
    @Version Long version;
    Integer firmTag;
    @HasMany List<Piece> pieces = new ArrayList<>();
    @ManyToMany List<Folder> topics;

    List<Piece> pieces() {
      return pieces;
    }

    List<Folder> topics() {
      return topics;
    }
  }

  static final class Piece {
    String id;
    int tag;

    @Unique
    @Column(required = true)
    String code;

    int note;
    @Version Long version;

    @Column(required = true)
    String binId;

    String twinId;
    @BelongsTo Piece twin;

    Piece twin() {
      return twin;
    }
  }

  static final class Seal {
    Long id;
    int tag;
    @Unique String code;
    int note;
    @Version Long version;
    Long firmId;
  }

  @Inheritance(column = "kind")
  @Index(
      value = {"folderId", "code"},
      unique = true)
  abstract static sealed class Payment {
    Long id;
    int tag;
    String code;
    int note;
    @Version Long version;
    Long folderId;
  }

  static final class Cash extends Payment {}

  static final class Card extends Payment {
    String labelCode;

    @BelongsTo(value = "labelCode", references = "code")
    Label label;

    Label label() {
      return label;
    }
  }

  static final class Clerk {
    Long id;
    int tag;
    @Unique String code;
    int note;
    @Version Long version;
    Long folderId;
    Long bossId;
    Long firmId;
    @BelongsTo Clerk boss;

    @HasMany(value = "bossId", owned = false)
    List<Clerk> reports = new ArrayList<>();

    Clerk boss() {
      return boss;
    }

    List<Clerk> reports() {
      return reports;
    }
  }

  static final class Label {
    Long id;
    int tag;

    @Unique
    @Column(required = true)
    String code;

    int note;
    @ManyToMany List<Folder> folders = new ArrayList<>();

    List<Folder> folders() {
      return folders;
    }
  }

  private GraphClasses() {}
}
